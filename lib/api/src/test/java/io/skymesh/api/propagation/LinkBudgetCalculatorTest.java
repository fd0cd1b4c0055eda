package io.skymesh.api.propagation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.api.config.Settings;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.scenario.PluginSpec;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A budget that allows a loss of 100 dB, with plug-ins that give wrong answers. */
class LinkBudgetCalculatorTest {
  private static final Settings NONE = Settings.of(Map.of(), List.of());
  private static final Attitude.Look AHEAD = new Attitude.Look(0, 0);

  /** Two nodes 1,000 m apart, one above the other. */
  private static final SignalPath PATH =
      new SignalPath(
          "a", Fix.of(new Vec3(1, 0, 0), 0), "b", Fix.of(new Vec3(1, 0, 0), 1_000), 0, 0);

  private record Model(DoubleSupplier loss, DoubleUnaryOperator range)
      implements PropagationLossModel, PathLoss {
    @Override
    public String name() {
      return "m";
    }

    @Override
    public PathLoss newPathLoss(double frequencyHz, Settings settings) {
      return this;
    }

    @Override
    public double lossDb(SignalPath path) {
      return loss.getAsDouble();
    }

    @Override
    public double maxRangeM(double lossDb) {
      return range.applyAsDouble(lossDb);
    }
  }

  private record Antenna(double gain, double maxGainDb) implements AntennaModel, AntennaPattern {
    @Override
    public String name() {
      return "ant";
    }

    @Override
    public AntennaPattern newPattern(double frequencyHz, Settings settings) {
      return this;
    }

    @Override
    public double gainDb(Attitude.Look direction) {
      return gain;
    }
  }

  private static LinkBudgetCalculator calculator(Model model, Antenna antenna) {
    LinkBudget budget =
        new LinkBudget(
            20, 1e9, -83, 3, new PluginSpec("m"), new PluginSpec("ant"), -100, List.of());
    return new LinkBudgetCalculator(budget, model, NONE, antenna, NONE);
  }

  private static LinkBudgetCalculator calculator(
      DoubleSupplier lossDb, DoubleUnaryOperator rangeM) {
    return calculator(new Model(lossDb, rangeM), new Antenna(0, 0));
  }

  private static LinkBudgetCalculator calculator(Antenna antenna) {
    return calculator(new Model(() -> 90, lossDb -> lossDb), antenna);
  }

  @Test
  void theTermsAddUp() {
    LinkBudgetCalculator calculator = calculator(new Antenna(1, 4));

    assertThat(calculator.maxRangeM(20)).isEqualTo(20 + 4 + 4 - 3 + 83);
    assertThat(calculator.signalDbm(20, 2_000, 2, PATH)).isEqualTo(20 + 2 - 3 - 90);
    assertThat(calculator.powerForRangeDbm(118)).isCloseTo(30, within(1e-9));
  }

  @Test
  void aBlockedPathIsNotHeard() {
    LinkBudgetCalculator calculator = calculator(() -> Double.POSITIVE_INFINITY, _ -> 2_000);

    assertThat(calculator.isAudible(calculator.signalDbm(20, 2_000, 0, PATH))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
  void aLossThatIsNoNumberIsRefused(double lossDb) {
    assertThatThrownBy(() -> calculator(() -> lossDb, _ -> 2_000).signalDbm(20, 2_000, 0, PATH))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContainingAll("model 'm' gave a loss of", "from a to b, 1000.0 m apart");
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, -1})
  void aRangeThatIsNoDistanceIsRefused(double rangeM) {
    assertThatThrownBy(() -> calculator(() -> 0, _ -> rangeM).maxRangeM(20))
        .hasMessageContaining("model 'm' gave a range of " + rangeM + " m for a loss of 100.0 dB");
  }

  @Test
  void aSignalThatIsHeardBeyondTheBoundIsRefused() {
    assertThatThrownBy(() -> calculator(() -> 99, _ -> 999).signalDbm(20, 999, 0, PATH))
        .hasMessageContaining("heard beyond the model's maxRangeM of 999.0 m");
  }

  @ParameterizedTest
  @ValueSource(doubles = {500, 999, 2_000})
  void aFixedBoundGivesNoNodeARangeOfItsOwn(double rangeM) {
    assertThatThrownBy(() -> calculator(() -> 99, _ -> 999).powerForRangeDbm(rangeM))
        .hasMessageContaining("no power gives a range of " + rangeM + " m");
  }

  @Test
  void anExceptionNamesTheModel() {
    LinkBudgetCalculator calculator = calculator(() -> Double.parseDouble("x"), _ -> 2_000);

    assertThatThrownBy(() -> calculator.signalDbm(20, 2_000, 0, PATH))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("model 'm' failed: java.lang.NumberFormatException");
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 4.1})
  void aGainAboveTheHighestIsRefused(double gainDb) {
    assertThatThrownBy(() -> calculator(new Antenna(gainDb, 4)).gainDb(AHEAD))
        .hasMessageContaining("antenna 'ant' gave a gain of " + gainDb + " dB");
  }

  @Test
  void aHighestGainThatIsNoNumberIsRefused() {
    assertThatThrownBy(() -> calculator(new Antenna(0, Double.NaN)))
        .hasMessageContaining("antenna 'ant' gave a highest gain of NaN");
  }
}
