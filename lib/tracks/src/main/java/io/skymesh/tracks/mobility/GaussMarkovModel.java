package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.api.mobility.WaypointSink;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.util.List;
import java.util.Random;

/**
 * Nodes whose speed, heading and pitch follow a Gauss-Markov process. A node that reaches an edge
 * of the area is reflected, together with its mean heading.
 */
public final class GaussMarkovModel implements MobilityModel {
  private static final Key<Double> ALPHA =
      Key.of(
          "alpha",
          ValueType.number(0, 1),
          "0.85",
          "The share of a value's deviation from its mean that each step keeps.");
  private static final Key<Long> STEP =
      Key.of(
          "step",
          ValueType.timeNs("10ms", "1h"),
          "1s",
          "How often speed, heading and pitch change.");
  private static final Key<Double> TURN =
      Key.of("turn", radians("360deg"), "20deg", "The standard deviation of the heading.");
  private static final Key<Double> PITCH =
      Key.of("pitch", radians("30deg"), "2deg", "The standard deviation of the pitch.");

  @Override
  public String name() {
    return "gauss-markov";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        MobilityKeys.AREA,
        MobilityKeys.ALT_RANGE,
        MobilityKeys.SPEED_RANGE,
        ALPHA,
        STEP,
        TURN,
        PITCH);
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    Range altM = settings.get(MobilityKeys.ALT_RANGE);
    if (altM.min() == altM.max()) {
      settings.warnUnused("'alt' is not a range, so the nodes fly level", PITCH);
    }
    return new Generator(
        context,
        settings.get(MobilityKeys.AREA),
        altM,
        settings.get(MobilityKeys.SPEED_RANGE),
        settings.get(ALPHA),
        settings.get(STEP),
        settings.get(TURN),
        settings.get(PITCH));
  }

  private static ValueType<Double> radians(String max) {
    return ValueType.quantity(Quantity.ANGLE, "0deg", max).map(Math::toRadians);
  }

  /**
   * The middle of the range of speeds is the mean speed, and the range is four standard deviations
   * wide.
   */
  private record Generator(
      MobilityContext context,
      Area area,
      Range altM,
      Range speedMps,
      double alpha,
      long stepNs,
      double turnRad,
      double pitchRad)
      implements TrackGenerator {
    @Override
    public void generate(String id, int index, WaypointSink track) {
      Random random = context.random("gauss-markov", id);
      Vec3 unreflected = area.draw(altM, random);
      double meanHeadingRad = 2 * Math.PI * random.nextDouble();
      // These three are the deviations from the means, in standard deviations.
      double speedNoise = random.nextGaussian();
      double headingNoise = random.nextGaussian();
      double pitchNoise = random.nextGaussian();
      for (long timeNs = 0; timeNs < context.untilNs() + stepNs; timeNs += stepNs) {
        track.add(timeNs, reflectIntoArea(unreflected));
        double speed =
            Math.clamp(
                speedMps.middle() + speedNoise * (speedMps.max() - speedMps.min()) / 4,
                speedMps.min(),
                speedMps.max());
        double heading = meanHeadingRad + headingNoise * turnRad;
        double pitch = altM.min() == altM.max() ? 0 : pitchNoise * pitchRad;
        Vec3 direction =
            new Vec3(
                StrictMath.sin(heading) * StrictMath.cos(pitch),
                StrictMath.cos(heading) * StrictMath.cos(pitch),
                StrictMath.sin(pitch));
        unreflected = unreflected.plus(direction.times(speed * Nanos.toSeconds(stepNs)));
        speedNoise = next(speedNoise, random);
        headingNoise = next(headingNoise, random);
        pitchNoise = next(pitchNoise, random);
      }
    }

    private double next(double noise, Random random) {
      return alpha * noise + Math.sqrt(1 - alpha * alpha) * random.nextGaussian();
    }

    private GeoPoint reflectIntoArea(Vec3 point) {
      return context
          .frame()
          .place(
              reflect(point.x(), -area.widthM() / 2, area.widthM() / 2),
              reflect(point.y(), -area.heightM() / 2, area.heightM() / 2),
              reflect(point.z(), altM.min(), altM.max()));
    }

    /** Where a coordinate would be if walls at the minimum and the maximum had reflected it. */
    private static double reflect(double value, double min, double max) {
      double span = max - min;
      return span == 0 ? min : min + Math.abs(Math.IEEEremainder(value - min, 2 * span));
    }
  }
}
