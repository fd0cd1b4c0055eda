package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.summary.GatewayEnding;
import io.skymesh.report.summary.Outcome;
import io.skymesh.scenario.App;
import io.skymesh.scenario.Expectation;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of the report's page that need no script. In each, what failed comes first. */
final class ReportTables {
  private ReportTables() {}

  static String expectations(Report report) {
    return Html.table(
        "expectations",
        "Expectations",
        "result,figure,wanted,measured",
        report.expectations().stream()
            .sorted(Comparator.comparing(Report.Check::met))
            .map(check -> checkRow(check, report.incomplete())));
  }

  private static Html.Row checkRow(Report.Check check, boolean incomplete) {
    String result = incomplete ? "not judged" : check.met() ? "met" : "missed";
    return row(
        incomplete ? Outcome.Level.NOTE : check.met() ? Outcome.Level.MET : Outcome.Level.FAILED,
        List.of(result, check.name(), check.wanted(), check.measured()));
  }

  static String apps(Report report, RunHistory history) {
    List<App> apps = history.live().transport() == null ? List.of() : history.scenario().apps();
    Map<Integer, AppOutcome> ended =
        history.live().apps().stream()
            .collect(Collectors.toMap(AppOutcome::app, Function.identity()));
    Function<Integer, Outcome.Level> level =
        app ->
            ended.containsKey(app) && ended.get(app).failed()
                ? Outcome.Level.FAILED
                : Outcome.Level.NOTE;
    return Html.table(
        "apps",
        "Apps",
        "result,app,node,start,required",
        IntStream.range(0, apps.size())
            .boxed()
            .sorted(Comparator.comparing(level))
            .map(
                index -> {
                  App app = apps.get(index);
                  AppOutcome outcome = ended.get(index);
                  return row(
                      level.apply(index),
                      List.of(
                          outcome == null ? withoutOutcome(report, app) : outcome.ending(),
                          app.name(),
                          history.scenario().nodes().get(app.node()).id(),
                          seconds(
                              outcome == null
                                  ? Nanos.toSeconds(app.startNs())
                                  : outcome.startedS()),
                          app.required() ? "yes" : "no"));
                }));
  }

  /** The runtime hands in the outcomes of a finished run's apps once it has stopped them. */
  private static String withoutOutcome(Report report, App app) {
    if (!report.incomplete()) {
      return "not known yet";
    }
    return Nanos.toSeconds(app.startNs()) >= report.measuredS()
        ? "had not started"
        : "was still running";
  }

  static String gateways(Report report) {
    return Html.table(
        "gateways",
        "Transfers and gateways",
        "result,from,to,kind,bytes out,rate out,time out,bytes back,rate back,time"
            + " back,gaps,connections,closed,reset",
        report.gateways().stream()
            .sorted(Comparator.comparing(gateway -> GatewayEnding.of(gateway, report).level()))
            .map(gateway -> gatewayRow(gateway, GatewayEnding.of(gateway, report))));
  }

  private static Html.Row gatewayRow(GatewayResult gateway, GatewayEnding ending) {
    GatewayResult.Direction out = gateway.out();
    GatewayResult.Direction back = gateway.back();
    return row(
        ending.level(),
        Stream.of(
                List.of(
                    ending.text(),
                    gateway.from(),
                    gateway.to(),
                    gateway.mode()
                        + " "
                        + gateway.kind()
                        + (gateway.target() == null ? "" : " to " + gateway.target())),
                directionCells(
                    out,
                    gateway.offeredBytes(),
                    gateway.startS() == null ? out.firstS() : gateway.startS()),
                directionCells(back, back.sent(), back.firstS()),
                Stream.of(
                        out.gaps() + back.gaps(),
                        gateway.connections(),
                        gateway.closed(),
                        gateway.reset())
                    .map(ReportTables::count)
                    .toList())
            .flatMap(List::stream)
            .toList());
  }

  /** The bytes of one direction, and their rate from a time until the last of them arrived. */
  private static List<String> directionCells(
      GatewayResult.Direction direction, long offered, @Nullable Double fromS) {
    String bytes = Text.format("%,d of %,d", direction.delivered(), offered);
    Double untilS = direction.lastS();
    return fromS == null || untilS == null
        ? List.of(bytes, "", "")
        : List.of(
            bytes,
            untilS > fromS ? Text.bitRate(8.0 * direction.delivered() / (untilS - fromS)) : "",
            seconds(fromS) + " to " + seconds(untilS));
  }

  static String goodput(Report report) {
    return Html.table(
        "goodput",
        "Goodput of applications",
        "from,to,service,bytes,active,mean rate,median rate,peak rate",
        report.goodput().stream()
            .map(series -> new Html.Row(goodputCells(series, report.measuredS()))));
  }

  private static List<String> goodputCells(Goodput series, double endS) {
    int[] used = series.usedIntervals();
    double fromS = used[0] * series.intervalS();
    double untilS = Math.min(used[1] * series.intervalS(), endS);
    boolean any = untilS > fromS;
    return List.of(
        series.from(),
        series.to(),
        series.protocol() + " " + series.port(),
        count(series.bytes()),
        any ? Text.number(fromS) + " to " + Text.number(untilS) + " s" : "",
        any ? Text.bitRate(8.0 * series.bytes() / (untilS - fromS)) : "",
        Double.isNaN(series.medianBitsPerS()) ? "" : Text.bitRate(series.medianBitsPerS()),
        any ? Text.bitRate((double) Collections.max(series.bitsPerS())) : "");
  }

  static String feeds(Report report) {
    return Html.table(
        "feeds",
        "Live feeds",
        "feed,source,places,places taken,reports,last problem",
        report.feeds().stream()
            .map(
                feed ->
                    new Html.Row(
                        List.of(
                            feed.name(),
                            feed.source(),
                            count(feed.places()),
                            Text.count(feed.arrivals(), "time"),
                            feed.describeCounts(),
                            Stream.of(feed.lastProblem(), feed.outage())
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElse("")))));
  }

  /** Every packet that was sent is in one row. */
  static String packets(Report report) {
    Report.Packets packets = report.packets();
    Stream<Map.Entry<String, Long>> drops =
        packets.dropped().entrySet().stream()
            .filter(entry -> entry.getValue() != 0)
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(entry -> Map.entry("dropped: " + entry.getKey(), entry.getValue()));
    return Html.table(
        "packets",
        "What became of the packets",
        "outcome,packets,share of those sent",
        Stream.concat(
                Stream.of(
                    Map.entry("delivered", packets.delivered()),
                    Map.entry("in flight at the end", packets.inFlight())),
                drops)
            .filter(_ -> packets.sent() > 0)
            .map(
                entry ->
                    new Html.Row(
                        List.of(
                            entry.getKey(),
                            count(entry.getValue()),
                            Text.percent(entry.getValue(), packets.sent())))));
  }

  /** Most runs have few of the possible drops and faults, so the counts that are 0 are left out. */
  static String figures(Report report) {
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
    return Html.table(
        "figures",
        "Figures",
        "figure,meaning,value",
        Stream.concat(declared, ofApps).map(Html.Row::new));
  }

  static String counters(Report report) {
    return Html.table(
        "counters",
        "Counters of the protocols",
        "name,count",
        report.counters().entrySet().stream()
            .map(counter -> new Html.Row(List.of(counter.getKey(), count(counter.getValue())))));
  }

  /** The class by which the page's style shows a level. */
  static String styleOf(Outcome.Level level) {
    return level.name().toLowerCase(Locale.ROOT);
  }

  private static Html.Row row(Outcome.Level level, List<String> cells) {
    return new Html.Row(" class=\"" + styleOf(level) + "\"", cells);
  }

  static String count(long number) {
    return Text.format("%,d", number);
  }

  static String seconds(double timeS) {
    return Text.number(Math.round(timeS * 1e3) / 1e3) + " s";
  }
}
