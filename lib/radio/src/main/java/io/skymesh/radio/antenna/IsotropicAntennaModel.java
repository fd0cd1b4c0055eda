package io.skymesh.radio.antenna;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.propagation.AntennaModel;
import io.skymesh.api.propagation.AntennaPattern;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.units.Quantity;
import java.util.List;

/** An antenna with the same gain in every direction. */
public final class IsotropicAntennaModel implements AntennaModel {
  private static final Key<Double> GAIN =
      Key.of(
          "gain",
          ValueType.quantity(Quantity.GAIN, "-200dB", "200dB"),
          "0dB",
          "The gain of one antenna. It counts twice, for the sender and for the receiver.");

  @Override
  public String name() {
    return "isotropic";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(GAIN);
  }

  @Override
  public AntennaPattern newPattern(double frequencyHz, Settings settings) {
    return new Uniform(settings.get(GAIN));
  }

  private record Uniform(double maxGainDb) implements AntennaPattern {
    @Override
    public double gainDb(Attitude.Look direction) {
      return maxGainDb;
    }

    @Override
    public boolean isUniform() {
      return true;
    }
  }
}
