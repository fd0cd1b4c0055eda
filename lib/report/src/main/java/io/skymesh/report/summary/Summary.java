package io.skymesh.report.summary;

import io.skymesh.core.Text;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.report.Fidelity;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums up a report in the few lines that the command prints. */
public final class Summary {
  private static final int MAX_SERVICES = 4;

  private Summary() {}

  /** Formats a report whose scenario is not at hand, and so has no hop limit to compare with. */
  public static String of(Report report, @Nullable String transport, List<String> apps) {
    return of(report, transport, apps, Integer.MAX_VALUE);
  }

  /**
   * Formats a report.
   *
   * @param transport how frames travelled between the roles; null for a run in {@code sim}
   * @param apps a line about each of the run's applications
   * @param hopLimit the scenario's {@code network.hopLimit}
   */
  public static String of(
      Report report, @Nullable String transport, List<String> apps, int hopLimit) {
    List<String> lines = new ArrayList<>();
    boolean geometry = report.runtime().equals(Report.GEOMETRY);
    lines.add(
        Text.format(
            "%s: %s for %s in %s%s, %s, seed %d",
            report.scenario(),
            Text.count(report.nodes(), "node"),
            length(report),
            report.runtime(),
            transport == null ? "" : " (" + transport + ")",
            geometry ? "without packets" : "routing " + report.routing(),
            report.seed()));
    lines.addAll(geometry ? List.of() : traffic(report, transport, hopLimit));
    GroundSummary.lines(report).forEach((label, text) -> lines.add(row(label, "%s", text)));
    lines.addAll(geometry ? List.of() : protocol(report));
    lines.addAll(applications(report, apps));
    lines.addAll(fidelity(report.fidelity(), transport == null));
    lines.addAll(rows("expected", report.expectations().stream().map(Summary::check).toList()));
    return String.join(System.lineSeparator(), lines) + System.lineSeparator();
  }

  private static List<String> traffic(Report report, @Nullable String transport, int hopLimit) {
    Report.Packets packets = report.packets();
    List<String> lines = new ArrayList<>();
    lines.add(
        row(
            "sent",
            "%s in %s; %,d had a path",
            Text.count(packets.sent(), "packet"),
            Text.count(report.flows().size(), "flow"),
            packets.reachable()));
    lines.add(
        row(
            "delivered",
            "%,d (%s of those sent)",
            packets.delivered(),
            Text.percent(packets.delivered(), packets.sent())));
    lines.add(row("dropped", "%s", drops(packets.dropped())));
    if (packets.inFlight() > 0) {
      lines.add(row("in flight", "%,d at the end", packets.inFlight()));
    }
    lines.addAll(shares(report));
    if (report.hops().max() > 0) {
      lines.add(row("hops", "mean %.1f, max %d", report.hops().mean(), report.hops().max()));
      lines.addAll(rows("warning", hopLimitWarning(report, hopLimit).stream().toList()));
      lines.add(
          row(
              "delay",
              "mean %.2f ms%s, p50 %.2f ms, p99 %.2f ms",
              report.delayMs().mean(),
              transport == null
                  ? ""
                  : Text.format(" (%.2f from the host)", report.fidelity().addedDelayMs()),
              report.delayMs().p50(),
              report.delayMs().p99()));
    }
    lines.addAll(rows("requests", RequestSummary.of(report)));
    lines.addAll(rows("outages", Outages.longest(report).stream().toList()));
    lines.addAll(rows("dead", Outages.dead(report)));
    lines.addAll(rows("groups", GroupSummary.of(report)));
    long groupFrames = report.totals().getOrDefault("groupFrames", 0L);
    lines.add(
        row("frames", "%,d data, %,d control", report.frames().data(), report.frames().control())
            + (groupFrames == 0 ? "" : Text.format(", %,d of groups", groupFrames)));
    return lines;
  }

  /** Says that packets took more hops than the scenario allows, if they did. */
  static Optional<String> hopLimitWarning(Report report, int hopLimit) {
    return report.hops().max() <= hopLimit
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "a packet took %d hops, but network.hopLimit is %d; routing %s does not enforce it",
                report.hops().max(), hopLimit, report.routing()));
  }

  /** How long a run lasted, as in "60 s" or "12.3 s of 60 s". */
  public static String length(Report report) {
    return (report.incomplete() ? Text.format("%.1f s of ", report.measuredS()) : "")
        + Text.seconds(Nanos.ofSeconds(report.durationS()));
  }

  /** Says what the warm-up leaves out, and what became of the packets that had a path. */
  private static List<String> shares(Report report) {
    List<String> lines = new ArrayList<>();
    if (report.warmupS() > 0) {
      lines.add(
          row(
              "warm-up",
              "%s; after it, %,.0f of %,.0f were delivered (%s); paths, hops, delay and outages"
                  + " leave it out",
              Text.seconds(Nanos.ofSeconds(report.warmupS())),
              report.figure("delivered"),
              report.figure("sent"),
              Text.percent(report.figure("deliveryRatio"))));
    }
    if (report.figure("pathRatio") > 0 && report.figure("pathRatio") < 1) {
      lines.add(
          row(
              "paths",
              "%s had a path when they were sent, and %s of those were delivered",
              Text.percent(report.figure("pathRatio")),
              Text.percent(report.figure("reachableRatio"))));
    }
    return lines;
  }

  private static String check(Report.Check check) {
    return Text.format(
        "%s %s: %s, %s",
        check.name(), check.wanted(), check.measured(), check.met() ? "met" : "NOT MET");
  }

  private static List<String> protocol(Report report) {
    List<String> lines = new ArrayList<>();
    ChannelStats.Access mac = report.mac();
    if (mac.collisions() + mac.retries() + mac.failures() > 0) {
      lines.add(
          row(
              "mac",
              "%s; %,d sent again, %,d given up",
              Text.count(mac.collisions(), "collision"),
              mac.retries(),
              mac.failures()));
    }
    String lostFrames = RadioSummary.lostFrames(report);
    if (!lostFrames.isEmpty()) {
      lines.add(row("radio", "%s", lostFrames));
    }
    if (!report.counters().isEmpty()) {
      lines.add(row("counters", "%s", Text.printable(drops(report.counters()))));
    }
    if (report.repointings() > 0) {
      lines.add(row("terminals", "%s to a new target", Text.count(report.repointings(), "turn")));
    }
    if (report.allKnowing()) {
      lines.add(
          row("note", "%s is an all-knowing baseline: no aircraft could run it", report.routing()));
    }
    lines.addAll(rows("feeds", report.feeds().stream().map(FeedResult::describe).toList()));
    if (!report.steering().isEmpty()) {
      lines.add(
          row(
              "steered",
              "by %s, so the scenario alone does not repeat this run",
              Text.count(report.steering().size(), "order")));
    }
    Optional.ofNullable(report.slowingNote()).ifPresent(note -> lines.add(row("note", "%s", note)));
    if (!report.liveFaults().isEmpty()) {
      lines.add(
          row(
              "faults",
              "%,d set live, so the scenario alone does not repeat this run",
              report.liveFaults().size()));
    }
    return lines;
  }

  private static List<String> applications(Report report, List<String> apps) {
    List<String> lines = new ArrayList<>();
    if (report.strayPackets() > 0) {
      lines.add(
          row("stray", "%s that no node could take", Text.count(report.strayPackets(), "packet")));
    }
    lines.addAll(
        rows(
            "goodput",
            report.goodput().stream().limit(MAX_SERVICES).map(Summary::goodput).toList()));
    if (report.goodput().size() > MAX_SERVICES) {
      lines.add(row("", "and %,d more in goodput.csv", report.goodput().size() - MAX_SERVICES));
    }
    lines.addAll(
        rows(
            "aerotp",
            report.gateways().stream().limit(MAX_SERVICES).map(Summary::gateway).toList()));
    if (report.gateways().size() > MAX_SERVICES) {
      lines.add(row("", "and %,d more in the report", report.gateways().size() - MAX_SERVICES));
    }
    lines.addAll(rows("apps", apps));
    return lines;
  }

  private static String gateway(GatewayResult gateway) {
    long gaps = gateway.out().gaps() + gateway.back().gaps();
    return Text.printable(
        Text.format(
            "%s > %s, %s %s: %,d of %,d bytes out, %,d of %,d back%s; %s, %,d closed, %,d reset%s",
            gateway.from(),
            gateway.to(),
            gateway.mode(),
            gateway.kind(),
            gateway.out().delivered(),
            gateway.offeredBytes(),
            gateway.back().delivered(),
            gateway.back().sent(),
            gaps == 0 ? "" : ", with " + Text.count(gaps, "gap"),
            Text.count(gateway.connections(), "connection"),
            gateway.closed(),
            gateway.reset(),
            gateway.lastFailure() == null ? "" : " (" + gateway.lastFailure() + ")"));
  }

  private static String goodput(Goodput series) {
    String text =
        Text.format(
            "%s > %s, %s port %d: %,d bytes",
            series.from(), series.to(), series.protocol(), series.port(), series.bytes());
    int[] used = series.usedIntervals();
    return Double.isNaN(series.medianBitsPerS())
        ? text
        : text
            + Text.format(
                ", median %.3f Mbit/s from %.0f to %.0f s",
                series.medianBitsPerS() / 1e6,
                used[0] * series.intervalS(),
                used[1] * series.intervalS());
  }

  private static List<String> fidelity(Fidelity fidelity, boolean virtual) {
    Fidelity.Lateness lateness = fidelity.latenessUs();
    String verdict =
        virtual
            ? fidelity.verdict() + " (virtual time)"
            : Text.format(
                "%s (lateness p50 %,d us, p99 %,d us, max %,d us; %s)",
                fidelity.verdict(),
                lateness.p50(),
                lateness.p99(),
                lateness.max(),
                Text.count(fidelity.hostDrops(), "host drop"));
    return rows(
        "fidelity", Stream.concat(Stream.of(verdict), fidelity.reasons().stream()).toList());
  }

  private static List<String> rows(String label, List<String> texts) {
    return IntStream.range(0, texts.size())
        .mapToObj(i -> row(i == 0 ? label : "", "%s", texts.get(i)))
        .toList();
  }

  private static String row(String label, String pattern, Object... values) {
    return Text.format("  %-10s ", label) + Text.format(pattern, values);
  }

  private static String drops(Map<String, Long> dropped) {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("none");
    dropped.entrySet().stream()
        .filter(entry -> entry.getValue() != 0)
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(entry -> text.add(Text.format("%,d %s", entry.getValue(), entry.getKey())));
    return text.toString();
  }
}
