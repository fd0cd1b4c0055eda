package io.skymesh.runtime.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.plot.Steps;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepLabelsTest {
  private static final String SCENARIO =
      """
      {"nodes": [{"id": "base"}, {"generate": "airline"}, {"generate": "grid"}, {"generate": "grid"}],
       "traffic": [{"pairs": 5}], "events": [{"outage": "n*", "loss": 0.2}]}
      """;

  private static VariationLabels labels(String text) {
    Variation variation = Variation.parse(text);
    return new VariationLabels(
        variation,
        new SweepScenario(
            "",
            SweepScenario.nameKeys(variation.keys(), List.of(SCENARIO)),
            ownValues(text, _ -> SCENARIO)));
  }

  private static Map<String, String> ownValues(String text, Function<SweepSpec.Case, String> json) {
    SweepSpec spec = SweepResultsTest.spec(1, text, "other=a,b");
    return SweepScenario.findOwnValues(
        spec, spec.cases().stream().collect(Collectors.toMap(each -> each, json)));
  }

  private static Steps row(String title, Double... values) {
    return new Steps.Numeric(List.of(new Steps.Row(title, List.of(values))), List.of());
  }

  @ParameterizedTest
  @CsvSource({
    "radios.link.ber, Bit error rate of radio link",
    "network.routing, Routing protocol",
    "network.hopLimit, Hop limit",
    "network.options.mine.maxQueueAge, Max queue age of mine",
    "nodes.0.at.alt, Altitude of node base",
    "nodes.1.count, Number of airline nodes",
    "nodes[2].count, Number of nodes in the 3rd entry",
    "traffic.0.pairs, Number of flows",
    "traffic.1.rate, Rate of each flow in the 2nd traffic entry",
    "traffic.0.from, Source of the traffic",
    "traffic.11.to, Destination of the 12th traffic entry",
    "traffic.0.stop, Stop time of the traffic",
    "events.0.for, Duration of the event",
    "events.20.for, Duration of the 21st event",
    "events.0.stop, Target of the event",
    "nodes.0.at, Position of node base",
    "events.0.rate, Probability of outage per slot",
    "duration, Duration"
  })
  void aKeyHasANameInWords(String key, String name) {
    assertThat(labels(key + "=1,2").title()).isEqualTo(name);
  }

  @Test
  void aNameFitsEveryCaseAndOnlyOneKey() {
    assertThat(
            SweepScenario.nameKeys(
                List.of("nodes.1.count"), List.of(SCENARIO, SCENARIO.replace("airline", "orbit"))))
        .isEqualTo(Map.of("nodes.1.count", "number of nodes in the 2nd entry"));
    assertThat(SweepScenario.nameKeys(List.of("a.bC", "a.b.c"), List.of(SCENARIO)))
        .isEqualTo(Map.of("a.bC", "a.bC", "a.b.c", "a.b.c"));
  }

  @Test
  void anAxisHasOneUnit() {
    assertThat(labels("radios.link.range=1km,500m,2km").steps())
        .isEqualTo(row("Range of radio link (km)", 1.0, 0.5, 2.0));
    assertThat(labels("traffic.0.rate=100kbps,1Mbps").steps())
        .isEqualTo(row("Rate of each flow (Mbit/s)", 0.1, 1.0));
    assertThat(labels("gap=20s,1min,2min").steps()).isEqualTo(row("Gap (s)", 20.0, 60.0, 120.0));
    assertThat(labels("power=1W,10W").steps()).isEqualTo(row("Power (W)", 1.0, 10.0));
    assertThat(labels("power=1W,20dBm").steps()).isEqualTo(row("Power (dBm)", 30.0, 20.0));
  }

  @ParameterizedTest
  @CsvSource({
    "'64kbps,1Mbps,1Gbps', 64 kbit/s|1 Mbit/s|1 Gbit/s",
    "'10m,1km,100km', 10 m|1 km|100 km",
    "'100B,20kB,1MB', 100 bytes|20 kB|1 MB",
    "'0s,500us,1min', 0 s|500 µs|1 min"
  })
  void ticksThatSpanPrefixesKeepTheirUnits(String values, String ticks) {
    Steps.Row row = ((Steps.Numeric) labels("r=" + values).steps()).rows().getFirst();

    assertThat(row.title()).isEqualTo("R");
    assertThat(String.join("|", row.labels())).isEqualTo(ticks);
    assertThat(row.values()).isSorted();
  }

  @Test
  void aStarIsTheScenariosValueIfItHasOnlyOne() {
    assertThat(labels("events.0.loss=*,0,0.5").steps())
        .isEqualTo(row("Probability of frame loss", 0.2, 0.0, 0.5));
    assertThat(labels("events[0].loss=*,0.2").shortLabel(0)).isEqualTo("0.2 (as in the scenario)");
    assertThat(labels("events=*,[]").shortLabel(0)).isEqualTo("as in the scenario");
    assertThat(
            ownValues(
                "events.0.loss=*,0",
                each -> SCENARIO.replace("0.2", "0." + each.steps().getLast())))
        .isEmpty();
  }

  @Test
  void valuesThatAreNoDistinctQuantitiesOfOneKindAreNames() {
    for (String values : List.of("500m,2s", "1km,1000m", "0,-0", "5,*", "1,1e999", "1,5km")) {
      assertThat(labels("r=" + values).isNumeric()).as(values).isFalse();
    }
    assertThat(labels("r=*,,10kbps").steps())
        .isEqualTo(new Steps.Named("R", List.of("as in the scenario", "removed", "10 kbit/s")));
  }

  @Test
  void keysThatStepTogetherKeepTheirNames() {
    VariationLabels named =
        labels(
            "network.options.aerorp.stealth=false,true network.options.aerorp.linkUpdates=10s,*");
    assertThat(named.steps())
        .isEqualTo(
            new Steps.Named(
                "Stealth and link updates of aerorp",
                List.of("stealth: false, link updates: 10 s", "stealth: true")));
    assertThat(named.label(1)).isEqualTo("stealth of aerorp: true");

    assertThat(labels("nodes.1.count=25,50 traffic.0.pairs=5,10 network.routing=tag,gfg").steps())
        .isEqualTo(
            new Steps.Numeric(
                List.of(
                    new Steps.Row("Number of airline nodes", List.of(25.0, 50.0)),
                    new Steps.Row("Number of flows", List.of(5.0, 10.0))),
                List.of("Routing protocol: tag at 25; gfg at 50.")));
  }

  @Test
  void everyFigureHasALabelOfItsOwnWithTheUnitOfItsKey() {
    assertThat(Figures.all()).extracting(Figure::label).doesNotHaveDuplicates();
    Map<String, String> units = Map.of("Ms", "(ms)", "S", "(s)", "Bps", "(bit/s)");
    for (Figure figure : Figures.all()) {
      units.forEach(
          (suffix, unit) ->
              assertThat(figure.label().endsWith(unit))
                  .as(figure.key())
                  .isEqualTo(figure.key().endsWith(suffix)));
    }
    assertThat(Measures.of("apps.p99Ms").label()).isEqualTo("App figure p99 (ms)");
    assertThat(Measures.of("apps.RPS").label()).isEqualTo("App figure RPS");
    assertThat(Measures.of("delivered").max()).isInfinite();
  }
}
