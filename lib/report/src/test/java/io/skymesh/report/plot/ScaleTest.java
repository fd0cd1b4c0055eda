package io.skymesh.report.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScaleTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Measure RATIO = new Measure("", 0, 1);
  private static final Measure COUNT = new Measure("", 0, INFINITY);
  private static final Measure SIGNED = new Measure("", -INFINITY, INFINITY);

  private static Scale ofMeans(Measure measure, boolean fromZero, double... means) {
    return Scale.ofEstimates(
        DoubleStream.of(means).mapToObj(mean -> new Estimate(mean, Double.NaN, 1, false)).toList(),
        measure,
        fromZero,
        6);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1e-9 1e-7 1e-5, true",
    "0 1e-6 1e-5, true",
    "1e-6 1e-9, true",
    "5 50 500, true",
    "0 0.1 0.2, false",
    "0 1e-5, false",
    "1 25 50 75 100, false",
    "25 50 100 200, false",
    "-100 1 100, false",
    "7, false"
  })
  void stepsAreLogarithmicWhereThatSpreadsThem(String values, boolean logarithmic) {
    Scale scale = Scale.ofSteps(Stream.of(values.split(" ")).map(Double::valueOf).toList());

    assertThat(scale.logarithmic()).isEqualTo(logarithmic);
    assertThat(scale.leastGap()).isGreaterThan(0.14);
  }

  @Test
  void aZeroAmongDecadesStandsBeforeABreakOnEitherAxis() {
    for (Scale scale :
        List.of(
            Scale.ofSteps(List.of(0.0, 10.0, 1e3, 1e5)), ofMeans(COUNT, false, 0, 10, 1e3, 1e5))) {
      assertThat(scale.isBroken()).isTrue();
      assertThat(scale.share(0)).isZero();
      assertThat(scale.share(10)).isBetween(0.1, 0.3);
      assertThat(scale.share(1e3)).isCloseTo((scale.share(10) + 1) / 2, within(1e-12));
      assertThat(scale.share(1e5)).isEqualTo(1);
    }
  }

  @Test
  void oneSmallRatioDoesNotSqueezeThoseNearOne() {
    assertThat(ofMeans(RATIO, false, 0.001, 0.9, 1).ticks())
        .containsExactly(0.0, 0.2, 0.4, 0.6, 0.8, 1.0);
    assertThat(ofMeans(RATIO, false, 1e-4, 1e-3, 1e-2, 1).ticks())
        .containsExactly(1e-4, 1e-3, 1e-2, 0.1, 1.0);
  }

  @Test
  void onlyLinesZoomInOnNearlyEqualMeans() {
    assertThat(ofMeans(RATIO, false, 0.9991, 0.9999).min()).isEqualTo(0.999);
    assertThat(ofMeans(RATIO, true, 0.9991, 0.9999).min()).isZero();
    assertThat(ofMeans(RATIO, false, 0.1 + 0.2, 0.3).min()).as("a rounding error").isZero();
  }

  @Test
  void anyAxisHoldsItsMeansInOrderAndStaysWithinItsMeasure() {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      Measure measure = List.of(RATIO, COUNT, SIGNED).get(i % 3);
      double size = measure.isRatio() ? 1 : Math.pow(10, random.nextInt(-9, 13));
      int kind = random.nextInt(3);
      List<Estimate> known =
          Stream.generate(() -> estimate(random, kind, size, measure))
              .limit(random.nextInt(1, 8))
              .toList();
      boolean fromZero = random.nextBoolean();

      Scale scale = Scale.ofEstimates(known, measure, fromZero, 5);

      String input = known + " in " + scale;
      assertThat(scale.ticks()).as(input).isSorted().hasSizeBetween(2, 7);
      assertThat(Numbers.labels(scale.ticks())).as(input).doesNotHaveDuplicates();
      assertThat(scale.leastGap()).as(input).isGreaterThan(0.1);
      assertThat(scale.min()).as(input).isGreaterThanOrEqualTo(measure.min());
      assertThat(scale.max()).as(input).isLessThanOrEqualTo(measure.max());
      for (Estimate each : known) {
        boolean wide = each.reach() > 2 * Math.abs(each.mean());
        assertThat(scale.has(each.mean())).as(input).isTrue();
        assertThat(wide || scale.has(measure.high(each))).as(input).isTrue();
        assertThat(wide || scale.logarithmic() || scale.has(measure.low(each))).as(input).isTrue();
        assertThat(scale.share(each.mean()))
            .as(input)
            .isBetween(scale.share(measure.low(each)), scale.share(measure.high(each)));
      }
      assertThat(!fromZero || scale.logarithmic() || scale.has(0)).as(input).isTrue();
    }
  }

  /** Means that are spread evenly, over decades, or hardly at all. */
  private static Estimate estimate(Random random, int kind, double size, Measure measure) {
    double share =
        switch (kind) {
          case 0 -> random.nextDouble();
          case 1 -> random.nextInt(4) == 0 ? 0 : Math.pow(10, -random.nextInt(12));
          default -> 1 - Math.pow(10, -random.nextInt(3, 17));
        };
    double mean = size * share * (measure.min() < 0 && random.nextBoolean() ? -1 : 1);
    double halfWidth = random.nextBoolean() ? 0 : Math.abs(mean) * 3 * random.nextDouble();
    return new Estimate(mean, halfWidth, 2, false);
  }

  @Test
  void anyStepsKeepTheirOrderAndAreNoCloserThanOnALinearAxis() {
    Random random = new Random(2);
    for (int i = 0; i < 2_000; i++) {
      List<Double> values =
          Stream.generate(() -> random.nextInt(4) * Math.pow(10, random.nextInt(-9, 4)))
              .distinct()
              .limit(random.nextInt(2, 9))
              .toList();
      List<Double> sorted = values.stream().sorted().toList();
      double leastGap = Double.MAX_VALUE;
      for (int k = 1; k < sorted.size(); k++) {
        leastGap = Math.min(leastGap, sorted.get(k) - sorted.get(k - 1));
      }

      Scale scale = Scale.ofSteps(values);

      assertThat(sorted.stream().map(scale::share).toList())
          .isSorted()
          .startsWith(0.0)
          .endsWith(1.0);
      assertThat(scale.leastGap())
          .as("%s", values)
          .isGreaterThan(0.99 * leastGap / (sorted.getLast() - sorted.getFirst()));
    }
  }
}
