package io.skymesh.testkit;

import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.mobility.WaypointSink;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Generates tracks with a mobility model, as one entry of a scenario's {@code nodes} would.
 *
 * <pre>{@code
 * List<Track> tracks = TestMobility.of(new MyModel()).set("speed", "20m/s").generate(3, 60);
 * GeoPoint point = tracks.get(0).pointAt(30 * Nanos.SECOND);
 * Vec3 metres = FlatFrame.DEFAULT.flatten(point);
 * }</pre>
 *
 * <p>The model's frame is {@link FlatFrame#DEFAULT}.
 */
public final class TestMobility {
  private final MobilityModel model;
  private final Map<String, Object> settings = new LinkedHashMap<>();
  private long seed = 1;

  private TestMobility(MobilityModel model) {
    this.model = model;
  }

  /** Starts with the model's default settings, and the seed 1. */
  public static TestMobility of(MobilityModel model) {
    return new TestMobility(model);
  }

  /** Gives the model a setting, written as in a scenario. {@link #generate} checks it. */
  public TestMobility set(String key, Object value) {
    settings.put(key, value);
    return this;
  }

  /** Sets the scenario's seed. */
  public TestMobility setSeed(long newSeed) {
    seed = newSeed;
    return this;
  }

  /**
   * Generates the tracks of some nodes. Their ids are the model's prefix and a number from 1.
   *
   * @throws BadInputException if a setting is unknown or wrong
   * @throws AssertionError if a node's waypoints do not go forward in time
   */
  public List<Track> generate(int count, double durationS) {
    TrackGenerator generator =
        model.create(
            Settings.of(settings, model.keys()),
            new MobilityContext(seed, count, Nanos.ofSeconds(durationS), FlatFrame.DEFAULT));
    List<Track> tracks = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      Recorder recorder = new Recorder(model.defaultPrefix() + (index + 1));
      generator.generate(recorder.id, index, recorder);
      recorder.endFlight();
      tracks.add(new Track(recorder.id, List.copyOf(recorder.flights)));
    }
    return List.copyOf(tracks);
  }

  private static final class Recorder implements WaypointSink {
    private final String id;
    private final List<List<Waypoint>> flights = new ArrayList<>();
    private final List<Waypoint> flight = new ArrayList<>();
    private long lastNs = -1;

    Recorder(String id) {
      this.id = id;
    }

    @Override
    public void add(long timeNs, GeoPoint point) {
      if (timeNs <= lastNs) {
        throw new AssertionError(
            "the waypoint of "
                + id
                + " at "
                + Nanos.toSeconds(timeNs)
                + " s is negative in time, or not later than the last");
      }
      lastNs = timeNs;
      flight.add(new Waypoint(timeNs, point));
    }

    @Override
    public void endFlight() {
      if (!flight.isEmpty()) {
        flights.add(List.copyOf(flight));
        flight.clear();
      }
    }
  }
}
