package io.skymesh.tracks.mobility;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import java.util.List;

/**
 * Nodes that stand in the middles of equal cells, which are filled row by row from the south-west.
 */
public final class GridModel implements MobilityModel {
  /** The upper limit is the number of nodes, so the value is checked when that number is known. */
  private static final Key<ConfigValue> COLUMNS =
      Key.optional(
          "columns",
          ValueType.integer(1, Integer.MAX_VALUE).unread(),
          "The number of cells in each row. The default is the square root of count, rounded up.");

  @Override
  public String name() {
    return "grid";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(MobilityKeys.AREA, MobilityKeys.ALT, COLUMNS);
  }

  @Override
  public boolean countsTowardsWaypointLimit() {
    return false;
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    Area area = settings.get(MobilityKeys.AREA);
    double altM = settings.get(MobilityKeys.ALT);
    int count = context.count();
    int columns =
        settings
            .find(COLUMNS)
            .map(ValueType.integer(1, count)::read)
            .orElse((int) Math.ceil(Math.sqrt(count)));
    int rows = Math.ceilDiv(count, columns);
    return (_, index, track) -> {
      int row = index / columns;
      double xM = ((index % columns + 0.5) / columns - 0.5) * area.widthM();
      double yM = ((row + 0.5) / rows - 0.5) * area.heightM();
      track.standAt(context.frame().place(xM, yM, altM));
    };
  }
}
