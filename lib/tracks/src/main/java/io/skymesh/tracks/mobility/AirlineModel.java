package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.mobility.WaypointSink;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Generates airliners that fly great circles between airports: a steady climb, a cruise and a
 * steady descent. Each is somewhere along its first flight at time 0. After landing it is absent
 * for a turnaround, and then flies on from there.
 */
public final class AirlineModel implements MobilityModel {
  private static final double MIN_ROUTE_M = 250_000;

  private static final double CLIMB_GRADIENT = 0.06;
  private static final double DESCENT_GRADIENT = 0.052;
  private static final double TERMINAL_SPEED_SHARE = 0.75;
  private static final double METRES_PER_FLIGHT_LEVEL = 30.48;
  private static final long TURNAROUND_NS = 40 * Nanos.MINUTE;

  private static final Map<String, Airport> AIRPORTS_BY_CODE = Airport.all();

  private static final Key<List<String>> AIRPORTS =
      Key.optional(
          "airports",
          ValueType.list(ValueType.choice("airport", List.copyOf(AIRPORTS_BY_CODE.keySet())))
              .withSchema("minItems", 2),
          "The IATA codes of the airports between which airliners fly. The default is all.");

  private record Route(Airport from, Airport to, double lengthM) {}

  @Override
  public String name() {
    return "airline";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(AIRPORTS);
  }

  @Override
  public String defaultPrefix() {
    return "SKY";
  }

  @Override
  public boolean usesFrame() {
    return false;
  }

  @Override
  public boolean countsTowardsWaypointLimit() {
    return false;
  }

  @Override
  public TrackGenerator create(Settings settings, MobilityContext context) {
    Map<String, Airport> airports = new TreeMap<>(AIRPORTS_BY_CODE);
    settings.find(AIRPORTS).ifPresent(codes -> airports.keySet().retainAll(codes));
    List<Route> routes = routes(airports.values());
    if (routes.isEmpty()) {
      throw settings.fault(
          AIRPORTS, Text.format("needs two airports at least %.0f km apart", MIN_ROUTE_M / 1000));
    }
    return (id, _, track) -> fly(routes, context.random("airline", id), context.untilNs(), track);
  }

  private static List<Route> routes(Collection<Airport> airports) {
    List<Route> routes = new ArrayList<>();
    for (Airport from : airports) {
      for (Airport to : airports) {
        double lengthM = from.point().up().angleRad(to.point().up()) * Sphere.RADIUS_M;
        if (lengthM >= MIN_ROUTE_M) {
          routes.add(new Route(from, to, lengthM));
        }
      }
    }
    return routes;
  }

  private static void fly(List<Route> routes, Random random, long untilNs, WaypointSink track) {
    Route route = choose(routes, random);
    List<Waypoint> first = profile(route, 0, random);
    long flownNs = (long) (first.getLast().timeNs() * (0.02 + 0.9 * random.nextDouble()));
    long landingNs = addFlight(remainder(first, flownNs), track);
    while (landingNs + TURNAROUND_NS < untilNs) {
      Airport here = route.to();
      route = choose(routes.stream().filter(next -> next.from().equals(here)).toList(), random);
      landingNs = addFlight(profile(route, landingNs + TURNAROUND_NS, random), track);
    }
  }

  /** Returns the time of the landing. */
  private static long addFlight(List<Waypoint> flight, WaypointSink track) {
    flight.forEach(waypoint -> track.add(waypoint.timeNs(), waypoint.point()));
    track.endFlight();
    return flight.getLast().timeNs();
  }

  private static Route choose(List<Route> among, Random random) {
    int draw = random.nextInt(among.stream().mapToInt(AirlineModel::weight).sum());
    for (Route route : among) {
      draw -= weight(route);
      if (draw < 0) {
        return route;
      }
    }
    throw new AssertionError("the draw is below the sum of the weights");
  }

  private static int weight(Route route) {
    return route.from().weight() * route.to().weight();
  }

  /**
   * The waypoints of take-off, top of climb, top of descent and landing. A short route cruises
   * lower.
   */
  private static List<Waypoint> profile(Route route, long departureNs, Random random) {
    GeoPoint from = route.from().point();
    GeoPoint to = route.to().point();
    double cruiseMps = 220 + 30 * random.nextDouble();
    double ceilingM = Math.max(from.altM(), to.altM()) + route.lengthM() * 0.02;
    double cruiseM = Math.min((310 + 10 * random.nextInt(10)) * METRES_PER_FLIGHT_LEVEL, ceilingM);
    double climbM = (cruiseM - from.altM()) / CLIMB_GRADIENT;
    double descentM = (cruiseM - to.altM()) / DESCENT_GRADIENT;
    long topOfClimbNs = departureNs + Nanos.ofSeconds(climbM / (cruiseMps * TERMINAL_SPEED_SHARE));
    long topOfDescentNs =
        topOfClimbNs + Nanos.ofSeconds((route.lengthM() - climbM - descentM) / cruiseMps);
    long landingNs =
        topOfDescentNs + Nanos.ofSeconds(descentM / (cruiseMps * TERMINAL_SPEED_SHARE));
    return List.of(
        new Waypoint(departureNs, from),
        new Waypoint(topOfClimbNs, along(route, climbM, cruiseM)),
        new Waypoint(topOfDescentNs, along(route, route.lengthM() - descentM, cruiseM)),
        new Waypoint(landingNs, to));
  }

  private static GeoPoint along(Route route, double distanceM, double altM) {
    Vec3 start = route.from().point().up();
    Vec3 up =
        Sphere.travel(
            start, Sphere.tangent(start, route.to().point().up()), distanceM / Sphere.RADIUS_M);
    return Fix.of(up, altM).geo();
  }

  /** The rest of a flight after some time, which becomes time 0. */
  private static List<Waypoint> remainder(List<Waypoint> flight, long flownNs) {
    List<Waypoint> rest = new ArrayList<>();
    for (int i = 1; i < flight.size(); i++) {
      Waypoint before = flight.get(i - 1);
      Waypoint next = flight.get(i);
      if (next.timeNs() > flownNs) {
        if (rest.isEmpty()) {
          Segment current =
              new Segment(before.timeNs(), next.timeNs(), before.point(), next.point(), 0);
          rest.add(new Waypoint(0, current.until(flownNs).to()));
        }
        rest.add(new Waypoint(next.timeNs() - flownNs, next.point()));
      }
    }
    return rest;
  }
}
