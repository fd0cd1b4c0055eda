package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.map.Replay;
import io.skymesh.report.summary.Outages;
import io.skymesh.report.summary.Summary;
import io.skymesh.scenario.Expectation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes {@code report.html}, which needs no other file and no network. */
public final class ReportPage {
  private static final int MAX_ROWS = 25;

  private ReportPage() {}

  public static String of(Report report, Replay replay) {
    String verdict = report.fidelity().verdict();
    return PageResources.page(
        "report.html",
        List.of("replay.js"),
        Map.of(
            "name", PageResources.escape(report.scenario()),
            "verdict", verdict,
            "about",
                PageResources.escape(
                    Text.format(
                        "%s for %s in %s; routing %s, location %s, seed %d",
                        Text.count(report.nodes(), "node"),
                        Summary.length(report),
                        report.runtime(),
                        report.routing(),
                        report.location(),
                        report.seed())),
            "notes",
                notes(report).stream()
                    .map(note -> "<li>" + PageResources.escape(note) + "</li>")
                    .collect(Collectors.joining()),
            "figures", headlines(report),
            "charts",
                ReportCharts.of(report, replay).stream()
                    .map(Plot::svg)
                    .collect(Collectors.joining()),
            "tables", tables(report),
            // With every "<" escaped, no text in the replay can close its script element.
            "replay", replay.json().replace("<", "\\u003c")));
  }

  private static List<String> notes(Report report) {
    List<String> notes = new ArrayList<>(report.fidelity().reasons());
    notes.addAll(report.unmet());
    notes.addAll(Outages.dead(report));
    if (report.warmupS() > 0) {
      notes.add(
          "the figures leave out a warm-up of "
              + Text.seconds(Nanos.ofSeconds(report.warmupS()))
              + "; the charts over time, the drops and the flows' counts include it");
    }
    if (report.allKnowing()) {
      notes.add(report.routing() + " is an all-knowing baseline: no aircraft could run it");
    }
    if (!report.steering().isEmpty() || !report.liveFaults().isEmpty()) {
      notes.add("the run was steered, so its scenario alone does not repeat it");
    }
    Optional.ofNullable(report.slowingNote()).ifPresent(notes::add);
    return notes;
  }

  private static String headlines(Report report) {
    boolean any = report.hops().max() > 0;
    return headline(
            Text.percent(report.figure("deliveryRatio")),
            Text.format(
                "delivered: %,.0f of %,.0f; %,.0f had a path",
                report.figure("delivered"), report.figure("sent"), report.figure("reachable")))
        + headline(
            any ? Text.format("%.2f ms", report.delayMs().mean()) : "none",
            any
                ? Text.format(
                    "mean delay; p50 %.2f, p99 %.2f",
                    report.delayMs().p50(), report.delayMs().p99())
                : "mean delay")
        + headline(
            any ? Text.format("%.1f", report.hops().mean()) : "none",
            any ? "mean hops; at most " + report.hops().max() : "mean hops")
        + headline(
            Text.percent(report.figure("controlShare")),
            Text.format(
                "of the bytes on the air are control, in %,.0f frames",
                report.figure("controlFrames")))
        + (report.runtime().equals("sim")
            ? headline("exact", "timing, as time is virtual")
            : headline(
                Text.format("%.2f ms", report.fidelity().addedDelayMs()),
                Text.format(
                    "of the delay is the host's; lateness p99 %,d us",
                    report.fidelity().latenessUs().p99())));
  }

  private static String headline(String value, String label) {
    return "<div><b>" + value + "</b>" + label + "</div>";
  }

  private static String tables(Report report) {
    Stream<FlowResult> worst =
        report.flows().stream()
            .sorted(
                Comparator.comparingDouble(
                    flow -> flow.sent() == 0 ? 2 : (double) flow.delivered() / flow.sent()));
    return table(
            "Expectations",
            "figure,wanted,measured,met",
            report.expectations().stream()
                .map(
                    check ->
                        List.of(
                            check.name(),
                            check.wanted(),
                            check.measured(),
                            check.met() ? "yes" : "no")))
        + table(
            "Steering",
            "time,order",
            Stream.concat(
                    report.steering().stream()
                        .map(order -> Map.entry(order.atS(), order.kind() + " " + order.order())),
                    report.liveFaults().stream()
                        .map(fault -> Map.entry(fault.atS(), "fault " + fault.event())))
                .sorted(Map.Entry.comparingByKey())
                .map(entry -> List.of(Text.format("%.1f s", entry.getKey()), entry.getValue())))
        + table(
            "Goodput of applications",
            "from,to,service,bytes",
            report.goodput().stream()
                .map(
                    series ->
                        List.of(
                            series.from(),
                            series.to(),
                            series.protocol() + " " + series.port(),
                            Text.format("%,d", series.bytes()))))
        + table("Figures", "figure,meaning,value", figureRows(report), Integer.MAX_VALUE)
        + table(
            "Counters of the protocols",
            "name,count",
            report.counters().entrySet().stream()
                .map(counter -> List.of(counter.getKey(), Text.format("%,d", counter.getValue()))))
        + table(
            "Flows, the worst first",
            "from,to,sent,had a path,delivered,most drops,throughput,mean hops,mean delay,p99"
                + " delay,jitter,reordered,longest outage",
            worst.map(ReportPage::flowRow));
  }

  private static List<String> flowRow(FlowResult flow) {
    return List.of(
        flow.from(),
        flow.to(),
        Text.format("%,d", flow.sent()),
        Text.format("%,d", flow.reachable()),
        Text.format("%,d", flow.delivered()),
        Objects.requireNonNullElse(flow.dropped(), Map.<String, Long>of()).entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(most -> Text.format("%,d %s", most.getValue(), most.getKey()))
            .orElse(""),
        cell("%,.0f bit/s", flow.throughputBps()),
        cell("%.1f", flow.hasDeliveries() ? flow.meanHops() : null),
        cell("%.2f ms", flow.hasDeliveries() ? flow.meanDelayMs() : null),
        cell("%.2f ms", flow.p99DelayMs()),
        cell("%.2f ms", flow.jitterMs()),
        Optional.ofNullable(flow.reorderedRatio()).map(Text::percent).orElse(""),
        cell("%.2f s", flow.longestOutageS()));
  }

  private static String cell(String pattern, @Nullable Double value) {
    return value == null ? "" : Text.format(pattern, value);
  }

  /** Most runs have few of the possible drops and faults, so the counts that are 0 are left out. */
  private static Stream<List<String>> figureRows(Report report) {
    Stream<List<String>> declared =
        Figures.all().stream()
            .filter(
                figure ->
                    figure.valueIn(report) > 0
                        || (figure.valueIn(report) == 0 && figure.max() == 1))
            .map(
                figure ->
                    List.of(figure.key(), figure.title(), Text.number(figure.valueIn(report))));
    Stream<List<String>> ofApps =
        report.figures().keySet().stream()
            .filter(key -> key.startsWith(Expectation.APP_PREFIX))
            .map(key -> List.of(key, "printed by an app", Text.number(report.figure(key))));
    return Stream.concat(declared, ofApps);
  }

  private static String table(String title, String headings, Stream<List<String>> rows) {
    return table(title, headings, rows, MAX_ROWS);
  }

  private static String table(
      String title, String headings, Stream<List<String>> rows, int maxRows) {
    List<List<String>> all = rows.toList();
    if (all.isEmpty()) {
      return "";
    }
    return "<h2>"
        + title
        + "</h2><div class=\"rows\"><table>"
        + row("th", List.of(headings.split(",", -1)))
        + all.stream().limit(maxRows).map(cells -> row("td", cells)).collect(Collectors.joining())
        + "</table></div>"
        + (all.size() > maxRows
            ? Text.format("<p>%,d more are in report.json.</p>", all.size() - maxRows)
            : "");
  }

  private static String row(String tag, List<String> cells) {
    return cells.stream()
        .map(cell -> "<" + tag + ">" + PageResources.escape(cell) + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>\n"));
  }
}
