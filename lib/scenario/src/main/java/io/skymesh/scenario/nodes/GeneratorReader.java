package io.skymesh.scenario.nodes;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.core.BadInputException;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Declares and reads an entry of {@code nodes} that has {@code generate}, and runs its mobility
 * model.
 */
final class GeneratorReader {
  private static final int MAX_WAYPOINTS = 2_000_000;
  private static final Plugins<MobilityModel> MODELS = Plugins.of(MobilityModel.class);

  static final Key<MobilityModel> GENERATE =
      Key.optional(
          "generate",
          MODELS.byName("generator"),
          "The mobility model that places and moves a group of nodes.");
  static final Key<Integer> COUNT =
      Key.optional(
          "count",
          ValueType.integer(1, NodeList.MAX_NODES),
          "The number of nodes to generate, or of places for the aircraft of a feed.");
  static final Key<String> PREFIX =
      Key.optional(
          "prefix",
          ValueType.text(),
          "The start of the generated ids, which are numbered from 1. The default depends on the"
              + " model, and is usually n.");
  private static final Key<Settings> CENTRE =
      Key.optional(
          "centre",
          PositionReader.GROUND_POINT,
          "The point around which nodes are generated. The default is the origin.");

  /** The keys that can stand beside {@code generate}. */
  static final List<Key<?>> KEYS =
      Stream.concat(
              Stream.<Key<?>>of(COUNT, PREFIX, CENTRE),
              MODELS
                  .reserve(List.of(COUNT.name(), PREFIX.name(), CENTRE.name()))
                  .keysBeside(GENERATE)
                  .stream())
          .toList();

  private final PositionReader positions;
  private final long seed;
  private final boolean untilStopped;

  /** The limit holds for all the entries of a scenario together. */
  private int waypoints;

  private boolean usedOrigin;

  GeneratorReader(PositionReader positions, RunConfig config) {
    this.positions = positions;
    seed = config.seed();
    untilStopped = config.untilStopped();
  }

  List<Track> read(Settings entry, long untilNs) {
    MobilityModel model = entry.get(GENERATE);
    Settings settings = MODELS.settingsBeside(GENERATE, entry);
    MobilityContext context =
        new MobilityContext(seed, entry.get(COUNT), untilNs, frame(entry, model));
    String prefix = entry.get(PREFIX, model.defaultPrefix());
    try {
      TrackGenerator generator =
          PluginErrors.requireResult(model.create(settings, context), "create");
      List<Track> tracks = new ArrayList<>();
      for (int index = 0; index < context.count(); index++) {
        String id = prefix + (index + 1);
        GeneratedTrack track =
            new GeneratedTrack(
                id, cause -> modelFault(entry, model, cause), () -> countWaypoint(entry, model));
        generator.generate(id, index, track);
        tracks.add(track.finish());
      }
      return tracks;
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new RunFailedException(
          entry.describe(
              Text.format(
                  "the generator '%s' failed: %s", model.name(), PluginErrors.describe(e))));
    }
  }

  boolean usedOrigin() {
    return usedOrigin;
  }

  private FlatFrame frame(Settings entry, MobilityModel model) {
    if (!entry.has(CENTRE)) {
      usedOrigin |= model.usesFrame();
      return positions.frame();
    }
    if (!model.usesFrame()) {
      throw entry.fault(
          CENTRE,
          MODELS.all().stream()
              .filter(MobilityModel::usesFrame)
              .map(MobilityModel::name)
              .collect(Collectors.joining("' or '", "goes with 'generate: ", "'")));
    }
    GeoPoint centre = positions.groundPoint(entry.get(CENTRE));
    return new FlatFrame(centre.latDeg(), centre.lonDeg());
  }

  private void countWaypoint(Settings entry, MobilityModel model) {
    if (model.countsTowardsWaypointLimit() && ++waypoints > MAX_WAYPOINTS) {
      throw entry.fault(
          Text.format(
              "over the limit of %,d generated waypoints; use fewer nodes, longer steps or a"
                  + " shorter %s (the generator is '%s')",
              MAX_WAYPOINTS, untilStopped ? "'maxDuration'" : "run", model.name()));
    }
  }

  private static BadInputException modelFault(Settings entry, MobilityModel model, String cause) {
    return entry.fault("the generator " + Text.quote(model.name()) + " " + cause);
  }
}
