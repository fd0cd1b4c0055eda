package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.util.List;

/** Nodes that are evenly spaced on a circle, starting from north, and fly clockwise. */
public final class OrbitModel implements MobilityModel {
  /** A polygon with this many sides stays within 0.04% of its circle. */
  private static final int SIDES = 120;

  private static final Key<Double> RADIUS =
      Key.required(
          "radius",
          ValueType.quantity(Quantity.LENGTH, "1m", "2000km"),
          "The radius of the orbit.");

  @Override
  public String name() {
    return "orbit";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RADIUS, MobilityKeys.ALT, MobilityKeys.SPEED);
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    double radiusM = settings.get(RADIUS);
    double altM = settings.get(MobilityKeys.ALT);
    double stepRad = 2 * Math.PI / SIDES;
    double stepNs =
        Math.max(radiusM * stepRad / settings.get(MobilityKeys.SPEED) * Nanos.SECOND, 1);
    return (_, index, track) -> {
      double startRad = 2 * Math.PI * ((double) index / context.count());
      for (long step = 0; (step - 1) * stepNs < context.untilNs(); step++) {
        double angleRad = startRad + step * stepRad;
        track.add(
            Math.round(step * stepNs),
            context
                .frame()
                .place(
                    radiusM * StrictMath.sin(angleRad), radiusM * StrictMath.cos(angleRad), altM));
      }
    };
  }
}
