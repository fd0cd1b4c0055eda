package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;
import io.skymesh.tracks.mobility.AirlineModel;
import io.skymesh.tracks.mobility.Airport;
import io.skymesh.tracks.mobility.Mobility;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads an entry of {@code nodes} that has {@code generate}. */
final class Generators {
  private static final int MAX_WAYPOINTS = 2_000_000;
  private static final List<String> KINDS =
      List.of("airline", "random", "random-waypoint", "gauss-markov", "orbit", "grid");

  /** Each key, and the generators that take it. */
  private static final Map<String, List<String>> KEYS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("airports", List.of("airline")),
              Map.entry("area", List.of("random", "random-waypoint", "gauss-markov", "grid")),
              Map.entry("alt", KINDS.subList(1, KINDS.size())),
              Map.entry("centre", KINDS.subList(1, KINDS.size())),
              Map.entry("speed", List.of("random-waypoint", "gauss-markov", "orbit")),
              Map.entry("pause", List.of("random-waypoint")),
              Map.entry("alpha", List.of("gauss-markov")),
              Map.entry("step", List.of("gauss-markov")),
              Map.entry("turn", List.of("gauss-markov")),
              Map.entry("pitch", List.of("gauss-markov")),
              Map.entry("radius", List.of("orbit")),
              Map.entry("columns", List.of("grid"))));

  private final PositionReader places;
  private final long seed;
  private int waypoints;

  /** Makes the node with an id and a number from 0. */
  @FunctionalInterface
  private interface Maker {
    Track make(String id, int number);
  }

  Generators(PositionReader places, long seed) {
    this.places = places;
    this.seed = seed;
  }

  /** Refuses the generators' keys in an entry of another kind. */
  static void forbid(ConfigValue source, List<String> except) {
    source.forbid(
        "goes with 'generate'",
        Stream.concat(Stream.of("count", "prefix"), KEYS.keySet().stream())
            .filter(key -> !except.contains(key))
            .toArray(String[]::new));
  }

  List<Track> read(ConfigValue source, long untilNs) {
    String kind = source.get("generate").oneOf("generator", KINDS);
    KEYS.forEach(
        (key, kinds) -> {
          if (!kinds.contains(kind)) {
            source.forbid("goes with 'generate: " + String.join("' or '", kinds) + "'", key);
          }
        });
    int count = (int) source.get("count").integer(1, NodeList.MAX_NODES);
    String prefix = source.get("prefix", kind.equals("airline") ? "SKY" : "n").text();
    Mobility mobility =
        new Mobility(
            frame(source),
            seed,
            untilNs,
            () -> {
              if (++waypoints > MAX_WAYPOINTS) {
                throw source.fault(
                    Text.format(
                        "over the limit of %,d generated waypoints; use fewer nodes, longer steps"
                            + " or a shorter run",
                        MAX_WAYPOINTS));
              }
            });
    Maker maker =
        switch (kind) {
          case "airline" -> airline(source, untilNs);
          case "random" -> random(source, mobility.frame());
          case "random-waypoint" -> randomWaypoint(source, mobility);
          case "gauss-markov" -> gaussMarkov(source, mobility);
          case "orbit" -> orbit(source, mobility, count);
          default -> grid(source, mobility.frame(), count);
        };
    return IntStream.range(0, count)
        .mapToObj(number -> maker.make(prefix + (number + 1), number))
        .toList();
  }

  private FlatFrame frame(ConfigValue source) {
    if (!source.has("centre")) {
      return places.frame();
    }
    GeoPoint centre = places.groundPoint(PositionReader.GROUND_POINT.read(source.get("centre")));
    return new FlatFrame(centre.latDeg(), centre.lonDeg());
  }

  private Maker airline(ConfigValue source, long untilNs) {
    Map<String, Airport> airports = Airport.all();
    if (source.has("airports")) {
      airports
          .keySet()
          .retainAll(
              source.list("airports").stream()
                  .map(code -> code.oneOf("airport", airports.keySet()))
                  .toList());
    }
    AirlineModel airline = new AirlineModel(airports.values());
    if (!airline.hasRoutes()) {
      throw source
          .get("airports")
          .fault(
              Text.format("needs two airports at least %.0f km apart", AirlineModel.MIN_ROUTE_M / 1000));
    }
    return (id, _) -> airline.fly(seed, id, untilNs);
  }

  private Maker random(ConfigValue source, FlatFrame frame) {
    Mobility.Box box = box(source);
    return (id, _) ->
        Track.still(
            id,
            frame.scatter(
                seed,
                id,
                box.widthM(),
                box.heightM(),
                box.altM().draw(Seeds.stream(seed, "altitude", id))));
  }

  private static Maker randomWaypoint(ConfigValue source, Mobility mobility) {
    Mobility.Box box = box(source);
    Mobility.Range speeds = range(source.get("speed"), Generators::speed);
    long pauseNs = source.get("pause", "0s").timeNs("0s", ScenarioLoader.MAX_DURATION);
    return (id, _) -> mobility.randomWaypoint(id, box, speeds, pauseNs);
  }

  private static Maker gaussMarkov(ConfigValue source, Mobility mobility) {
    Mobility.Box box = box(source);
    Mobility.Wander wander =
        new Mobility.Wander(
            source.get("alpha", "0.85").number(0, 1),
            source.get("step", "1s").timeNs("10ms", "1h"),
            range(source.get("speed"), Generators::speed),
            Math.toRadians(source.get("turn", "20deg").quantity(Quantity.ANGLE, "0deg", "360deg")),
            Math.toRadians(source.get("pitch", "2deg").quantity(Quantity.ANGLE, "0deg", "30deg")));
    return (id, _) -> mobility.gaussMarkov(id, box, wander);
  }

  private static Maker orbit(ConfigValue source, Mobility mobility, int count) {
    double radiusM = source.get("radius").quantity(Quantity.LENGTH, "1m", "2000km");
    double altM = PositionReader.ALTITUDE.read(source.get("alt", "10km"));
    double speedMps = speed(source.get("speed"));
    return (id, number) -> mobility.orbit(id, radiusM, altM, speedMps, (double) number / count);
  }

  /**
   * The area is cut into equal cells, with a node in the middle of each, row by row from the
   * south-west.
   */
  private static Maker grid(ConfigValue source, FlatFrame frame, int count) {
    double altM = PositionReader.ALTITUDE.read(source.get("alt", "10km"));
    Mobility.Box box = box(source);
    int columns =
        (int)
            source
                .get("columns", Integer.toString((int) Math.ceil(Math.sqrt(count))))
                .integer(1, count);
    int rows = Math.ceilDiv(count, columns);
    return (id, number) -> {
      int row = number / columns;
      return Track.still(
          id,
          frame.place(
              ((number % columns + 0.5) / columns - 0.5) * box.widthM(),
              ((row + 0.5) / rows - 0.5) * box.heightM(),
              altM));
    };
  }

  private static Mobility.Box box(ConfigValue source) {
    ConfigValue area = source.get("area").allow("width", "height");
    return new Mobility.Box(
        area.get("width").quantity(Quantity.LENGTH, "0m", PositionReader.MAX_DISTANCE),
        area.get("height").quantity(Quantity.LENGTH, "0m", PositionReader.MAX_DISTANCE),
        range(source.get("alt", "10km"), PositionReader.ALTITUDE::read));
  }

  private static double speed(ConfigValue value) {
    return value.quantity(Quantity.SPEED, "0.01m/s", "10000m/s");
  }

  private static Mobility.Range range(ConfigValue value, ToDoubleFunction<ConfigValue> reading) {
    List<ConfigValue> ends = value.isList() ? value.items() : List.of(value, value);
    if (ends.size() != 2
        || reading.applyAsDouble(ends.getFirst()) > reading.applyAsDouble(ends.getLast())) {
      throw value.fault("expected one value, or the least and the most in a list");
    }
    return new Mobility.Range(
        reading.applyAsDouble(ends.getFirst()), reading.applyAsDouble(ends.getLast()));
  }
}
