package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.report.Fidelity;
import io.skymesh.report.GroundResult;
import io.skymesh.report.Report;
import io.skymesh.report.summary.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The top of the report's page: the outcome, the verdict on the host and the main figures. */
final class ReportHeader {
  /** More remarks would push the replay off the first screen, so they are folded away. */
  private static final int MAX_UNFOLDED = 5;

  private ReportHeader() {}

  static String outcome(Outcome outcome) {
    return Text.format(
        "<section id=\"outcome\" class=\"%s\">%s%s</section>",
        ReportTables.styleOf(outcome.level()),
        Html.element("h2", outcome.headline()),
        list(outcome.remarks().stream().map(ReportHeader::remark).toList(), MAX_UNFOLDED));
  }

  private static String remark(Outcome.Remark remark) {
    String target =
        (remark.atS() == null ? "" : " data-time=\"" + remark.atS() + "\"")
            + (remark.flow() == null ? "" : " data-flow=\"" + remark.flow() + "\"");
    return Text.format(
        "<li class=\"%s\">%s%s</li>",
        ReportTables.styleOf(remark.level()),
        PageResources.escape(remark.text()),
        target.isEmpty() ? "" : " <button class=\"link\"" + target + ">show</button>");
  }

  static String host(Report report) {
    Fidelity fidelity = report.fidelity();
    String meaning =
        switch (fidelity.verdict()) {
          case "ok" ->
              Report.isVirtual(report.runtime())
                  ? "Time was virtual, so the host changed nothing."
                  : "The host kept up with the model.";
          case "degraded" -> "The host fell behind the model, so doubt the delays.";
          default -> "Do not use this run's figures.";
        };
    return Text.format(
        "<section id=\"host\" class=\"%s\"><h2>Verdict on the host: <span"
            + " id=\"verdict\">%1$s</span></h2><p>%s This says nothing of how the network"
            + " did.</p>%s</section>",
        fidelity.verdict(),
        meaning,
        list(fidelity.reasons().stream().map(reason -> Html.element("li", reason)).toList(), 2));
  }

  private static String list(List<String> items, int maxUnfolded) {
    int unfolded = items.size() <= maxUnfolded ? items.size() : maxUnfolded - 1;
    String first =
        items.isEmpty() ? "" : "<ul>" + String.join("", items.subList(0, unfolded)) + "</ul>";
    return unfolded == items.size()
        ? first
        : Text.format(
            "%s<details><summary>%,d more</summary><ul>%s</ul></details>",
            first, items.size() - unfolded, String.join("", items.subList(unfolded, items.size())));
  }

  /** What a reader must know to read the figures rightly. */
  static String notes(Report report, RunHistory history) {
    List<String> notes = new ArrayList<>();
    if (report.warmupS() > 0) {
      notes.add(
          "the figures leave out a warm-up of "
              + Text.number(report.warmupS())
              + " s; the charts over time, the drops and the flows' counts include it");
    }
    if (report.allKnowing() && !report.runtime().equals(Report.GEOMETRY)) {
      notes.add(report.routing() + " is an all-knowing baseline: no aircraft could run it");
    }
    if (!report.steering().isEmpty() || !report.liveFaults().isEmpty()) {
      notes.add("the run was steered, so its scenario alone does not repeat it");
    }
    if (!report.feeds().isEmpty()) {
      notes.add("nodes followed live feeds, whose tracks the resolved scenario replays");
    }
    Optional.ofNullable(report.slowingNote()).ifPresent(notes::add);
    if (history.replay().lacksChanges()) {
      notes.add("there are too many faults and orders for the replay to have a frame at each");
    }
    return notes.stream()
        .map(note -> PageResources.escape("; " + note))
        .collect(Collectors.joining());
  }

  static String figures(Report report) {
    if (report.runtime().equals(Report.GEOMETRY)) {
      return ground(report);
    }
    String control =
        report.figure("controlFrames") > 0
            ? figure(
                report.figure("controlShare") < 1e-4
                    ? "under 0.01%"
                    : Text.percent(report.figure("controlShare")),
                Text.format(
                    "of the bytes on the air were control, in %,.0f frames",
                    report.figure("controlFrames")))
            : figure("none", "control frames");
    String host =
        Report.isVirtual(report.runtime())
            ? ""
            : figure(
                Text.format("%.2f ms", report.fidelity().addedDelayMs()),
                Text.format(
                    "of the delay is the host's; lateness p99 %,d us",
                    report.fidelity().latenessUs().p99()));
    return (report.packets().sent() == 0
            ? (!report.groups().isEmpty()
                ? figure("no flows", "only group packets were sent")
                : figure("no traffic", "no packet was sent"))
            : traffic(report))
        + groups(report)
        + ground(report)
        + control
        + host;
  }

  private static String groups(Report report) {
    double ratio = report.figure("groupDeliveryRatio");
    return Double.isNaN(ratio)
        ? ""
        : figure(Text.percent(ratio), "of the group packets reached their members");
  }

  private static String ground(Report report) {
    GroundResult ground = report.ground();
    Double connectedRatio = report.connectedRatio();
    String connected =
        connectedRatio == null
            ? ""
            : figure(Text.percent(connectedRatio), "of the aircraft had a path to a station");
    return ground == null || !(ground.offloadRatio() < 1)
        ? connected
        : connected
            + figure(
                Text.percent(ground.offloadRatio()), "of the bytes delivered took no satellite");
  }

  private static String traffic(Report report) {
    Report.Packets packets = report.packets();
    String afterWarmup = report.warmupS() > 0 ? " after the warm-up" : "";
    String whole = report.warmupS() > 0 ? ", with the warm-up" : "";
    String delivered =
        report.figure("sent") > 0
            ? figure(
                Text.percent(report.figure("deliveryRatio")),
                Text.format(
                    "delivered%s: %,.0f of %,.0f; %,.0f had a path",
                    afterWarmup,
                    report.figure("delivered"),
                    report.figure("sent"),
                    report.figure("reachable")))
            : figure("no traffic", "no packet was sent" + afterWarmup);
    String rest =
        figure(
            Text.format(
                "%,d", packets.dropped().values().stream().mapToLong(Long::longValue).sum()),
            Text.format("dropped, and %,d in flight at the end%s", packets.inFlight(), whole));
    return report.hops().max() == 0
        ? delivered + rest
        : delivered
            + rest
            + figure(
                Text.format("%,.2f ms", report.delayMs().mean()),
                Text.format(
                    "mean delay; p50 %,.2f, p99 %,.2f",
                    report.delayMs().p50(), report.delayMs().p99()))
            + figure(
                Text.format("%.1f", report.hops().mean()),
                "mean hops; at most " + report.hops().max());
  }

  private static String figure(String value, String label) {
    return "<div><b>" + value + "</b>" + label + "</div>";
  }
}
