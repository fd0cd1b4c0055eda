package io.skymesh.report.page;

import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.report.summary.OutcomeBuilder;
import io.skymesh.report.summary.Summary;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Makes {@code report.html}, which needs no other file and no network. */
public final class ReportPage {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final int MAX_APPS_IN_SUMMARY = 8;

  private ReportPage() {}

  /** The page's script, which is the same for every run. */
  public static String script() {
    return PageResources.script(
        List.of(
            UPLOT + "dist/uPlot.iife.min.js",
            "time-cursor.js",
            "chart.js",
            "packet-history.js",
            "run-charts.js",
            "replay.js",
            "flow-table.js",
            "flow-view.js",
            "report.js"));
  }

  public static String of(Report report, RunHistory history) {

    return PageResources.page(
        "report.html",
        script(),
        List.of(),
        Map.of(
            "name",
            PageResources.escape(report.scenario()),
            "about",
            about(report) + ReportHeader.notes(report, history),
            "outcome",
            ReportHeader.outcome(history.outcome(report)) + ReportHeader.host(report),
            "figures",
            ReportHeader.figures(report),
            "firstTables",
            ReportTables.expectations(report)
                + ReportTables.apps(report, history)
                + RequestTable.of(report)
                + GroupTable.of(report)
                + ReportTables.gateways(report)
                + ReportTables.goodput(report)
                + GroundTables.of(report)
                + ReportTables.feeds(report),
            "packets",
            ReportTables.packets(report),
            "lastTables",
            summary(report, history) + ReportTables.figures(report) + ReportTables.counters(report),
            "uplot",
            "/* uPlot: "
                + PageResources.text(UPLOT + "LICENSE")
                + "*/"
                + PageResources.text(UPLOT + "dist/uPlot.min.css"),
            "data",
            inScript(
                new String(Json.compact(ReportData.of(report, history)), StandardCharsets.UTF_8)),
            "replay",
            inScript(history.replay().json())));
  }

  private static String about(Report report) {
    return PageResources.escape(
        Text.format(
            "%s for %s in %s; %s, seed %d",
            Text.count(report.nodes(), "node"),
            Summary.length(report),
            report.runtime(),
            report.runtime().equals(Report.GEOMETRY)
                ? "without packets"
                : "routing " + report.routing() + ", location " + report.location(),
            report.seed()));
  }

  private static String summary(Report report, RunHistory history) {
    List<String> apps =
        history.live().apps().size() > MAX_APPS_IN_SUMMARY
            ? List.of("see the table of apps")
            : history.live().apps().stream()
                .map(app -> OutcomeBuilder.describe(history.scenario(), app))
                .toList();
    return Summary.of(
            report,
            history.live().transport(),
            apps,
            history.scenario().config().network().maxPacketHops())
        .lines()
        .map(PageResources::escape)
        .collect(
            Collectors.joining(
                "\n",
                "<section id=\"summary\"><h2>Summary, as in the terminal</h2><pre class=\"rows\""
                    + " tabindex=\"0\">",
                "</pre></section>"));
  }

  /** With every "&lt;" escaped, no text in the JSON can close its script element. */
  private static String inScript(String json) {
    return json.replace("<", "\\u003c");
  }
}
