package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Random;

/** Nodes that fly straight to one random point after another, each time at a random speed. */
public final class RandomWaypointModel implements MobilityModel {
  private static final Key<Long> PAUSE =
      Key.of(
          "pause",
          ValueType.timeNs("0s", "720h"),
          "0s",
          "How long a node waits at each random point.");

  @Override
  public String name() {
    return "random-waypoint";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(MobilityKeys.AREA, MobilityKeys.ALT_RANGE, MobilityKeys.SPEED_RANGE, PAUSE);
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    Area area = settings.get(MobilityKeys.AREA);
    Range altM = settings.get(MobilityKeys.ALT_RANGE);
    Range speedMps = settings.get(MobilityKeys.SPEED_RANGE);
    long pauseNs = settings.get(PAUSE);
    return (id, _, track) -> {
      Random random = context.random("waypoints", id);
      Vec3 from = area.draw(altM, random);
      track.add(0, context.frame().place(from.x(), from.y(), from.z()));
      for (long timeNs = 0; timeNs < context.untilNs(); ) {
        Vec3 to = area.draw(altM, random);
        GeoPoint point = context.frame().place(to.x(), to.y(), to.z());
        timeNs +=
            Math.max(
                Nanos.ofSeconds(from.distanceTo(to) / speedMps.draw(random)), Nanos.MILLISECOND);
        track.add(timeNs, point);
        if (pauseNs > 0) {
          timeNs += pauseNs;
          track.add(timeNs, point);
        }
        from = to;
      }
    };
  }
}
