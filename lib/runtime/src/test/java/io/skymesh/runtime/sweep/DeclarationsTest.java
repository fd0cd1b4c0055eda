package io.skymesh.runtime.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.BadInputException;
import io.skymesh.core.DropReason;
import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.control.ControlCodec;
import io.skymesh.report.Report;
import io.skymesh.report.builder.ReportBuilder;
import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.ground.GroundMeter;
import io.skymesh.report.map.MapFrameBuilder;
import io.skymesh.report.map.Replay;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.report.page.ReportPage;
import io.skymesh.report.page.RunHistory;
import io.skymesh.report.stats.RunStats;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.MetricsPages;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows every declared counter and figure to every place that should show it. Two nodes and two
 * shards report a different value for each counter, so that no mix-up can go unseen.
 */
class DeclarationsTest {
  private static final Path ROOT = Path.of(System.getProperty("skymesh.root"));
  private static final String SCENARIO =
      """
      duration: 1s
      radios:
        air: {kind: omni, range: 10km}
      nodes:
        - {id: a, at: {x: 0km, y: 0km}}
        - {id: b, at: {x: 1km, y: 0km}}
      network: {routing: direct}
      """;

  @TempDir Path folder;

  private final List<NodeStats> nodes = List.of(node(1), node(2));
  private final List<ChannelStats> shards = List.of(shard(4), shard(8));

  static Stream<Counter> countersThatAreFigures() {
    return Stream.of(Counter.values()).filter(counter -> counter.figure().isPresent());
  }

  static Stream<String> figureKeys() {
    return Figures.all().stream().map(Figure::key);
  }

  @ParameterizedTest
  @EnumSource(Counter.class)
  void aCounterReachesTheTotalsAndTheMetrics(Counter counter) throws IOException {
    assertThat(totals().get(counter)).isEqualTo(expected(counter));
    double divisor = counter.metricName().endsWith(".seconds") ? 1e9 : 1;
    assertThat(pages().total(counter))
        .isCloseTo(expected(counter) / divisor, Percentage.withPercentage(1e-9));
  }

  @ParameterizedTest
  @MethodSource("countersThatAreFigures")
  void aCounterReachesTheReportAndItsFigure(Counter counter) throws IOException {
    Counter.FigureSpec spec = counter.figure().orElseThrow();
    byte[] stored = Json.compact(report());
    assertThat(
            Json.read(stored, JsonNode.class)
                .at("/" + spec.reportField().replace('.', '/'))
                .asLong())
        .isEqualTo(expected(counter));
    assertThat(Figures.find(spec.key()).orElseThrow().valueIn(Json.read(stored, Report.class)))
        .isEqualTo((double) expected(counter));
  }

  @Test
  void everyDropReasonOfEitherRoleReachesTheMetricsAndItsFigure() throws IOException {
    Report report = report();
    pages().assertAgreeWith(report);
    assertThat(Figures.find("droppedTooLong").orElseThrow().valueIn(report))
        .isEqualTo(15.0 * (DropReason.TOO_LONG.ordinal() + 1));
    assertThat(Figures.find("droppedHostDrop").orElseThrow().valueIn(report))
        .isPositive()
        .isEqualTo(
            (double)
                (expected(Counter.DATA_MESSAGES_SENT) - expected(Counter.DATA_MESSAGES_RECEIVED)));
  }

  @Test
  void everyFigureHasTheSameValueInTheSweepAndOnTheReportPage() throws IOException {
    Report report = report();
    sweep(report);
    Map<String, String> run = firstRow("runs.csv");
    Map<String, String> summary = firstRow("summary.csv");
    String page =
        ReportPage.of(
            report,
            new RunHistory(
                scenario(),
                new Replay(new MapFrameBuilder(scenario(), List::of, new GroundMeter(scenario()))),
                new TrafficMeter(scenario()).history(),
                RunHistory.Live.NONE,
                null));
    for (Figure figure : Figures.all()) {
      double value = figure.valueIn(report);
      String text = Double.isNaN(value) ? null : Text.number(value);
      assertThat(run.get(figure.key())).as(figure.key()).isEqualTo(text);
      assertThat(summary.get(figure.key())).as(figure.key()).isEqualTo(text);
      if (text != null && value != 0) {
        assertThat(page)
            .containsPattern("<td>" + figure.key() + "</td><td>[^<]*</td><td>" + text + "</td>");
        assertThat(folder.resolve(figure.key() + ".svg")).exists();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("figureKeys")
  void expectJudgesAFigureInItsDirectionAndWithinItsLimits(String key) throws IOException {
    Figure figure = Figures.find(key).orElseThrow();
    double value = figure.valueIn(report());
    long limit = (long) figure.min();
    Report.Check check = report("expect." + key + "=" + limit).expectations().getFirst();
    assertThat(check)
        .isEqualTo(
            new Report.Check(
                key,
                (figure.moreIsBetter() ? "at least " : "at most ") + limit,
                Double.isNaN(value) ? "nothing to measure" : Text.number(value),
                figure.moreIsBetter() ? value >= limit : value <= limit));
    assertThatThrownBy(() -> scenario("expect." + key + "=" + ((long) figure.max() + 1)))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void theColumnsOfTheFirstReleaseKeepTheirPlaces() throws IOException {
    sweep(report());
    String figures =
        "deliveryRatio,reachableRatio,delivered,meanHops,meanDelayMs,p99DelayMs,dataFrames,"
            + "controlFrames,controlShare,repointings,slowdown,counters.rreq";
    assertThat(Files.readString(folder.resolve("runs.csv")))
        .startsWith("seed,verdict," + figures + ",folder,");
    assertThat(Files.readString(folder.resolve("summary.csv")))
        .startsWith("runs,invalid," + figures.replaceAll("[^,]+", "$0,$0_ci95,$0_n") + ",");
  }

  @Test
  void aReportHasNoTotalsIfAllOfThemAreZero() throws IOException {
    byte[] stored =
        Json.compact(
            new ReportBuilder(
                    scenario(),
                    new RunStats(ChannelStats.ZERO, List.of(), List.of()),
                    new TrafficMeter(scenario()))
                .build("sim", List.of()));
    assertThat(Json.read(stored, JsonNode.class).has("totals")).isFalse();
    assertThat(Json.read(stored, Report.class).figure("lateCommands")).isZero();
  }

  @Test
  void aShardThatHasGoneKeepsItsCountsButNotItsGauges() {
    CounterValues both = ChannelStats.of(List.of(shard(1), shard(8).retired())).counters();
    assertThat(both.get(Counter.DATA_FRAMES)).isEqualTo(9 * base(Counter.DATA_FRAMES));
    assertThat(both.get(Counter.PACKETS_IN_FLIGHT)).isEqualTo(base(Counter.PACKETS_IN_FLIGHT));
    assertThat(both.get(Counter.LINKS)).isEqualTo(base(Counter.LINKS));
  }

  @Test
  void theManualListsEveryFigureWithItsDirection() throws IOException {
    List<String> rows = Files.readAllLines(ROOT.resolve("docs/reference/sweeps.md"));
    for (Figure figure : Figures.all()) {
      assertThat(rows)
          .as(figure.key())
          .anyMatch(
              row ->
                  row.matches(
                      "\\|[^|]*`"
                          + figure.key()
                          + "`[^|]*\\| "
                          + (figure.moreIsBetter() ? "higher" : "lower")
                          + " \\|.*"));
    }
  }

  @Test
  void theManualListsEveryMetricUnderItsRole() throws IOException {
    String manual = Files.readString(ROOT.resolve("docs/reference/monitoring.md"));
    Map<String, String> headings =
        Map.of("controller", "Controller", "channel", "Channel emulator", "node", "Nodes");
    for (MetricsPages.Sample sample : pages().samples()) {
      String[] parts = sample.name().split("_", 3);
      assertThat(section(manual, headings.get(parts[1])) + section(manual, "Sockets"))
          .as(sample.name())
          .containsPattern("`" + parts[2] + "[`{]");
    }
  }

  @Test
  void dashboardsAndAlertsCombineTheShardsAsDeclared() throws IOException {
    StringBuilder queries =
        new StringBuilder(Files.readString(ROOT.resolve("dashboards/alerts.yml")));
    try (Stream<Path> dashboards = Files.list(ROOT.resolve("dashboards/grafana"))) {
      for (Path dashboard : dashboards.toList()) {
        queries.append(Files.readString(dashboard));
      }
    }
    List<MatchResult> uses =
        Pattern.compile(
                "(\\w+)(?: by \\(\\w+\\)"
                    + " )?\\((?:rate\\()?skymesh_channel_(?!packets_dropped)(\\w+?)(?:_total)?\\b")
            .matcher(queries)
            .results()
            .toList();
    assertThat(uses).hasSizeGreaterThan(10);
    for (MatchResult use : uses) {
      assertThat(
              Stream.of(Counter.values())
                  .filter(counter -> counter.servedBy().includes(Counter.ServedBy.CHANNEL))
                  .filter(counter -> counter.metricName().replace('.', '_').equals(use.group(2)))
                  .map(counter -> counter.combination().name().toLowerCase(Locale.ROOT)))
          .as(use.group())
          .containsOnly(use.group(1));
    }
  }

  private static String section(String manual, String heading) {
    return manual.split("### " + heading + "\n", 2)[1].split("\n### ", 2)[0];
  }

  /** Each role reports this value times its own weight. */
  private static long base(Counter counter) {
    return 10_007 - 13L * counter.ordinal();
  }

  /** The nodes have the weights 1 and 2, and the shards 4 and 8. */
  private static long expected(Counter counter) {
    boolean max = counter.combination() == Counter.Combination.MAX;
    return base(counter)
        * switch (counter.servedBy()) {
          case NODES, CONTROLLER -> max ? 2 : 3;
          case CHANNEL -> max ? 8 : 12;
          case NODES_AND_CHANNEL -> max ? 8 : 15;
        };
  }

  private static CounterValues counted(int weight, Counter.ServedBy... roles) {
    Counters counters = new Counters();
    for (Counter counter : Counter.values()) {
      if (Stream.of(roles).anyMatch(counter.servedBy()::includes)) {
        counters.add(counter, weight * base(counter));
      }
    }
    return counters.snapshot();
  }

  private static Map<DropReason, Long> drops(int weight) {
    return EnumSet.complementOf(EnumSet.of(DropReason.HOST_DROP)).stream()
        .collect(Collectors.toMap(reason -> reason, reason -> weight * (reason.ordinal() + 1L)));
  }

  private static NodeStats node(int weight) {
    long[] none = {};
    NodeStats.Detail detail =
        new NodeStats.Detail(
            new byte[0],
            new AppStats(false, List.of(), List.of()),
            List.of(),
            List.of(),
            List.of(
                new CounterSnapshot(CounterValues.ZERO, Map.of("rreq", (long) weight), Map.of())));
    NodeStats stats =
        new NodeStats(
            counted(weight, Counter.ServedBy.NODES, Counter.ServedBy.CONTROLLER),
            drops(weight),
            null,
            true,
            detail);
    return ((ControlMessage.NodeCounts) overTheWire(new ControlMessage.NodeCounts(1, true, stats)))
        .stats();
  }

  private static ChannelStats shard(int weight) {
    ChannelStats stats =
        new ChannelStats(counted(weight, Counter.ServedBy.CHANNEL), drops(weight), true);

    return ((ControlMessage.ChannelCounts) overTheWire(new ControlMessage.ChannelCounts(1, stats)))
        .stats();
  }

  private static ControlMessage overTheWire(ControlMessage message) {
    try {
      return new ControlCodec(() -> true).decode(ByteBuffer.wrap(ControlCodec.encode(message)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Scenario scenario(String... overrides) throws IOException {
    return Scenarios.load(
        Files.writeString(folder.resolve("pair.yaml"), SCENARIO), List.of(overrides));
  }

  private RunStats totals() {
    return new RunStats(ChannelStats.of(shards), nodes, List.of());
  }

  private Report report(String... overrides) throws IOException {
    Scenario scenario = scenario(overrides);
    TrafficMeter traffic = new TrafficMeter(scenario);
    traffic.onPath(new AppFlow(0, 1).id(), 0, true);
    for (int i = 0; i < 3; i++) {
      Trace packet = new Trace(new AppFlow(0, 1).id(), i * Nanos.MILLISECOND, 100, 2, 0);
      traffic.onSent(packet);
      traffic.onEnded(packet, 1, 9 * Nanos.MILLISECOND, null);
    }
    return new ReportBuilder(scenario, totals(), traffic).build("local", List.of());
  }

  private MetricsPages pages() throws IOException {
    return new MetricsPages(scenario().config(), shards, nodes);
  }

  /** The counts above do not add up, and a sweep leaves invalid runs out of its means. */
  private void sweep(Report report) throws IOException {
    Path runFolder = Files.createDirectories(folder.resolve("run"));
    Files.writeString(
        runFolder.resolve("report.json"), Json.pretty(report).replace("\"invalid\"", "\"ok\""));
    SweepSpec spec =
        new SweepSpec(folder.resolve("pair.yaml"), List.of(), List.of(), 1, "local", List.of());
    RunResult run = RunResult.read(spec.cases().getFirst(), 1, runFolder);
    new SweepFolder(folder, new Baseline(spec, List.of()), List.of(), List.of())
        .write(new SweepResults(spec, new SweepScenario("", Map.of(), Map.of()), List.of(run)));
  }

  private Map<String, String> firstRow(String file) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(file));
    String[] names = lines.get(0).split(",", -1);
    String[] cells = lines.get(1).split(",", -1);
    assertThat(cells).hasSameSizeAs(names);
    return IntStream.range(0, names.length)
        .boxed()
        .collect(Collectors.toMap(i -> names[i], i -> cells[i]));
  }
}
