package io.skymesh.runtime.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected intervals are those of SciPy 1.17: {@code stats.ttest_rel} and {@code stats.t}. */
class SweepResultsTest {
  /** The sleep data of Student's paper. An unpaired test finds no difference between the two. */
  private static final double[][] SLEEP = {
    {0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2},
    {1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
  };

  private static final String FIGURE = "meanDelayMs";

  @TempDir Path folder;
  private final List<RunResult> runs = new ArrayList<>();

  static SweepSpec spec(int seeds, String... variations) {
    return new SweepSpec(
        Path.of("s.yaml"),
        List.of(),
        Stream.of(variations).map(Variation::parse).toList(),
        seeds,
        "sim",
        List.of());
  }

  private RunResult run(
      int step, int seed, String verdict, Map<String, Double> figures, Map<String, Double> hops) {
    return new RunResult(
        new SweepSpec.Case(List.of(step)),
        seed,
        folder,
        verdict,
        List.of(),
        false,
        List.of(),
        List.of(),
        List.of(),
        new HashMap<>(figures),
        hops);
  }

  private void add(double[]... cases) {
    for (int step = 0; step < cases.length; step++) {
      for (int i = 0; i < cases[step].length; i++) {
        double value = cases[step][i];
        runs.add(
            run(
                step,
                i + 1,
                "ok",
                Double.isNaN(value) ? Map.of() : Map.of(FIGURE, value),
                Map.of()));
      }
    }
  }

  /** Writes the files, and returns what is printed. */
  private String publish(SweepSpec spec, String... baselineValues) {
    SweepResults results = new SweepResults(spec, new SweepScenario("", Map.of(), Map.of()), runs);
    Baseline baseline = new Baseline(spec, List.of(baselineValues));
    new SweepFolder(folder, baseline, List.of(), List.of()).write(results);
    return results.table(List.of(), baseline).replaceAll(" +", " ");
  }

  private List<String> differences() throws IOException {
    return Files.readAllLines(folder.resolve("differences.csv"));
  }

  @Test
  void pairsFindADifferenceThatTheMeansDoNotShow() throws IOException {
    add(SLEEP);

    assertThat(publish(spec(10, "drug=a,b")))
        .contains("minus drug=a, seed by seed", "meanDelayMs b +1.580 +- 0.880 excludes 0")
        .doesNotContain("n=");
    assertThat(differences().getFirst())
        .isEqualTo("drug,baseline.drug,figure,n,mean,baselineMean,difference,ci95,excludesZero");
    assertThat(differences().getLast())
        .matches("b,a,meanDelayMs,10,2.33,0.75,1.58,0.879[89]\\d*,true");
    assertThat(publish(spec(10, "drug=a,b"), "drug=b")).contains("a -1.580 +- 0.880 excludes 0");
  }

  @Test
  void aSeedThatOneCaseLacksIsLeftOutOfThePairsAndMarked() throws IOException {
    add(SLEEP);
    runs.set(1, run(0, 2, "invalid", Map.of(FIGURE, 99.0), Map.of()));
    runs.set(14, run(1, 5, "ok", Map.of(), Map.of()));

    assertThat(publish(spec(10, "drug=a,b")))
        .containsPattern("\na 1.011 \\+- \\S+ \\(n=9\\)\nb 2.600 \\+- \\S+ \\(n=9\\)\n")
        .contains("+1.675 +- 1.018 (n=8) excludes 0", "only N of the 10 seeds");
    assertThat(differences().getLast()).startsWith("b,a,meanDelayMs,8,2.825,1.15,1.675,1.01");
    assertThat(folder.resolve("meanDelayMs.svg"))
        .content()
        .contains("(n=9)<", "only n of the 10 seeds");
  }

  @Test
  void tooFewPairsGiveNoIntervalAndEqualRunsNoDifference() throws IOException {
    double none = Double.NaN;
    add(
        new double[] {0.1, 0.1, 0.1},
        new double[] {0.1, 0.1, 0.1},
        new double[] {none, 1.1, none},
        new double[] {none, none, none});

    assertThat(publish(spec(3, "k=a,b,c,d")))
        .contains("b 0 +- 0 includes 0", "c +1.000 (n=1) none: only one", "d - none: no seed");
    assertThat(differences())
        .endsWith(
            "b,a,meanDelayMs,3,0.1,0.1,0,0,false",
            "c,a,meanDelayMs,1,1.1,0.1,1,,",
            "d,a,meanDelayMs,0,,,,,");
    assertThat(Files.readAllLines(folder.resolve("summary.csv")))
        .endsWith("b,3,0,0.1,0,3", "c,3,0,1.1,,1", "d,3,0,,,0");
  }

  @ParameterizedTest
  @CsvSource({"1, 12.7062", "4, 2.7764", "9, 2.2622", "10, 2.2281", "30, 2.0423", "1000, 1.9623"})
  void intervalsHaveStudentsQuantiles(int degreesOfFreedom, double quantile) {
    // One sample of n among zeros has a standard error of 1.
    int n = degreesOfFreedom + 1;
    double[] samples = IntStream.range(0, n).mapToDouble(i -> i == 0 ? n : 0).toArray();
    assertThat(ConfidenceInterval.of(samples).halfWidth()).isCloseTo(quantile, within(0.001));
  }

  @Test
  void aBaselineKeepsTheValuesThatItDoesNotName() {
    SweepSpec spec = spec(1, "r=x,y", "n=1,1,2 m=1,2,3");
    SweepSpec.Case last = spec.cases().getLast();

    assertThat(spec.values(new Baseline(spec, List.of()).of(last))).containsExactly("x", "1", "1");
    assertThat(spec.values(new Baseline(spec, List.of("r=x")).of(last)))
        .containsExactly("x", "2", "3");
    assertThat(spec.values(new Baseline(spec, List.of("n=1", "m=2")).of(last)))
        .containsExactly("y", "1", "2");
    for (String bad : List.of("r", "q=x", "r=z", "n=1")) {
      assertThatThrownBy(() -> new Baseline(spec, List.of(bad)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(bad);
    }
  }

  @Test
  void stretchPairsTheSameFlowsAndNeedsAValidBaseline() {
    RunResult run = run(0, 1, "ok", Map.of(), Map.of("ab", 6.0, "cd", 9.0));
    Map<String, Double> shortest = Map.of("ab", 4.0, "ef", 1.0);

    assertThat(run.stretchOver(run(1, 1, "ok", Map.of(), shortest))).isEqualTo(1.5);
    assertThat(run.stretchOver(run(1, 1, "invalid", Map.of(), shortest))).isNaN();
    assertThat(run.stretchOver(run(1, 1, "ok", Map.of(), Map.of()))).isNaN();
  }

  @Test
  void aCounterThatNeverCountedIsZeroAndItsPlotGoesWithIt() throws IOException {
    runs.add(run(0, 1, "ok", Map.of("counters.rerr", 4.0), Map.of()));
    runs.add(run(0, 2, "ok", Map.of(), Map.of()));
    publish(spec(2, "k=a"));
    assertThat(folder.resolve("summary.csv")).content().contains("\na,2,0,2,25.41");
    Files.createFile(folder.resolve("mine.svg"));

    runs.clear();
    add(new double[] {1, 2});
    publish(spec(2, "k=a"));
    assertThat(folder.toFile().list((_, name) -> name.endsWith(".svg")))
        .containsExactlyInAnyOrder("meanDelayMs.svg", "mine.svg");
  }
}
