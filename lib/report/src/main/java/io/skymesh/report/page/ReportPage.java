package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.map.Replay;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
                        Text.seconds(Nanos.ofSeconds(report.durationS())),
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
    Report.Packets packets = report.packets();
    boolean any = packets.delivered() > 0;
    ChannelStats.Frames frames = report.frames();
    return headline(
            Text.percent(packets.delivered(), packets.sent()),
            Text.format(
                "delivered: %,d of %,d; %,d had a path",
                packets.delivered(), packets.sent(), packets.reachable()))
        + headline(
            any ? Text.format("%.2f ms", report.delayMs().mean()) : "none",
            Text.format(
                "mean delay; p50 %.2f, p99 %.2f", report.delayMs().p50(), report.delayMs().p99()))
        + headline(
            any ? Text.format("%.1f", report.hops().mean()) : "none",
            "mean hops; at most " + report.hops().max())
        + headline(
            Text.percent(frames.controlBytes(), frames.controlBytes() + frames.dataBytes()),
            Text.format("of the bytes on the air are control, in %,d frames", frames.control()))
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
    Stream<Report.FlowResult> worst =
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
            "from,to,sent,had a path,delivered,mean hops,mean delay",
            worst.map(
                flow ->
                    List.of(
                        flow.from(),
                        flow.to(),
                        Text.format("%,d", flow.sent()),
                        Text.format("%,d", flow.reachable()),
                        Text.format("%,d", flow.delivered()),
                        flow.delivered() == 0 ? "" : Text.format("%.1f", flow.meanHops()),
                        flow.delivered() == 0 ? "" : Text.format("%.2f ms", flow.meanDelayMs()))));
  }

  /**
   * Most runs have few of the possible drops and faults, so the figures that are 0 are left out.
   */
  private static Stream<List<String>> figureRows(Report report) {
    return Figures.all().stream()
        .filter(figure -> Double.isFinite(figure.valueIn(report)) && figure.valueIn(report) != 0)
        .map(figure -> List.of(figure.key(), figure.title(), Text.number(figure.valueIn(report))));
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
        + "</h2><table>"
        + row("th", List.of(headings.split(",", -1)))
        + all.stream().limit(maxRows).map(cells -> row("td", cells)).collect(Collectors.joining())
        + "</table>"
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
