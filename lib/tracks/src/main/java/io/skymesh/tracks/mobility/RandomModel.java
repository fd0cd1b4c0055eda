package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import java.util.List;

/** Nodes that stand still at uniformly random points of an area. */
public final class RandomModel implements MobilityModel {

  @Override
  public String name() {
    return "random";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(MobilityKeys.AREA, MobilityKeys.ALT_RANGE);
  }

  @Override
  public boolean countsTowardsWaypointLimit() {
    return false;
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    Area area = settings.get(MobilityKeys.AREA);
    Range altM = settings.get(MobilityKeys.ALT_RANGE);
    return (id, _, track) ->
        track.standAt(
            context
                .frame()
                .scatter(
                    context.seed(),
                    id,
                    area.widthM(),
                    area.heightM(),
                    altM.draw(context.random("altitude", id))));
  }
}
