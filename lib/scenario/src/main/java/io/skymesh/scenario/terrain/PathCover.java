package io.skymesh.scenario.terrain;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.terrain.Box;
import io.skymesh.core.terrain.Cell;
import io.skymesh.core.terrain.Place;
import io.skymesh.core.terrain.Ray;
import io.skymesh.core.terrain.TerrainSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells whose ground a run can ask about: those under the nodes, and those under the low
 * stretches of the paths between nodes. It ignores when a node is where, and joins all the places
 * that are visited in a cell into one box. So it may find too many cells, but never too few.
 */
final class PathCover {
  /** Distances on the ellipsoid differ from those on the sphere by less than this factor. */
  private static final double ELLIPSOID = 1.006;

  private static final double SHORT_M = 200;
  private static final int MAX_CELLS_TESTED = 400;

  private final Predicate<Cell> hasTile;
  private final Map<Layer, Area> areas = new LinkedHashMap<>();
  private final NavigableMap<Cell, Need> needs = new TreeMap<>();

  /** Who needs a cell: a node that is above it, or the two ends of a path. */
  record Need(String nodeId, @Nullable String peerId) {}

  /** Level 0 can touch the ground, level 1 is the air above that, and level 2 is space. */
  private record Layer(Cell cell, int level) {}

  /** The places that are visited in a layer, with up to two of the nodes that visit them. */
  private record Area(Footprint places, String nodeId, @Nullable String otherId) {
    Area union(Area other) {
      return new Area(
          places.union(other.places),
          nodeId,
          otherId == null && !other.nodeId.equals(nodeId) ? other.nodeId : otherId);
    }
  }

  /** An area as the end of paths. No place of it is further than the radius from its centre. */
  private record End(
      Area area, Place centre, double radiusM, double halfLatDeg, double halfLonDeg) {
    static End of(Area area) {
      Box box = area.places.box();
      double halfLatDeg = (box.northDeg() - box.southDeg()) / 2;
      double halfLonDeg = (box.eastDeg() - box.westDeg()) / 2;
      GeoPoint centre = new GeoPoint(box.southDeg() + halfLatDeg, box.westDeg() + halfLonDeg, 0);
      double radiusRad =
          Math.max(
              centre.up().angleRad(new GeoPoint(box.southDeg(), box.westDeg(), 0).up()),
              centre.up().angleRad(new GeoPoint(box.northDeg(), box.westDeg(), 0).up()));
      return new End(
          area, Place.of(centre.up()), radiusRad * Sphere.RADIUS_M, halfLatDeg, halfLonDeg);
    }
  }

  /**
   * All paths between two areas.
   *
   * @param lowest at each share of its length, no path is lower than this ray
   */
  private record Paths(End first, End last, Ray lowest, Need need) {}

  PathCover(Predicate<Cell> hasTile) {
    this.hasTile = hasTile;
  }

  void add(String nodeId, List<Footprint> footprints) {
    for (Footprint part : footprints) {
      int level = part.minAltM() > Ray.SPACE_M ? 2 : 1;
      if (part.minAltM() <= TerrainSpec.MAX_GROUND_M) {
        level = 0;
        needs.putIfAbsent(part.cell(), new Need(nodeId, null));
      }
      areas.merge(new Layer(part.cell(), level), new Area(part, nodeId, null), Area::union);
    }
  }

  /** Adds places at which several nodes may be. */
  void addArea(String name, List<Footprint> footprints) {
    add(name, footprints);
    add("another node in " + name, footprints);
  }

  /** The cells that are needed, each with one reason. */
  NavigableMap<Cell, Need> needs(double maxRangeM, double earthRadiusM) {
    List<End> ends = new ArrayList<>(areas.values().stream().map(End::of).toList());
    ends.sort(Comparator.comparingDouble(end -> end.centre.latDeg()));
    double maxRadiusM = ends.stream().mapToDouble(End::radiusM).max().orElse(0);
    double reachM = maxRangeM * ELLIPSOID + 2 * maxRadiusM;
    for (int i = 0; i < ends.size(); i++) {
      End first = ends.get(i);
      for (End last : ends.subList(i, ends.size())) {
        if ((last.centre.up().z() - first.centre.up().z()) * Sphere.RADIUS_M > reachM) {
          break;
        }
        double gapM =
            Sphere.chordM(first.centre.up(), last.centre.up()) - first.radiusM - last.radiusM;
        if (gapM <= maxRangeM * ELLIPSOID) {
          cover(first, last, maxRangeM, earthRadiusM);
        }
      }
    }
    return needs;
  }

  private void cover(End first, End last, double maxRangeM, double earthRadiusM) {
    Need need = twoNodes(first.area, last.area);
    Footprint a = first.area.places;
    Footprint b = last.area.places;
    if (need == null
        || Math.max(a.minAltM() - b.maxAltM(), b.minAltM() - a.maxAltM()) > maxRangeM) {
      return;
    }
    double centresM = first.centre.up().angleRad(last.centre.up()) * Sphere.RADIUS_M;
    double radiiM = first.radiusM + last.radiusM;
    boolean inSpace = Math.max(a.maxAltM(), b.maxAltM()) > Ray.SPACE_M;
    // The ground can lift a buried antenna, and the air can lift a low antenna's ray into space.
    double liftedM = (inSpace ? 2 : 1) * TerrainSpec.MAX_GROUND_M + 1;
    Ray highest =
        Ray.between(
            Math.max(1, (centresM - radiiM) / ELLIPSOID),
            Math.max(a.maxAltM(), liftedM),
            Math.max(b.maxAltM(), liftedM),
            earthRadiusM);
    // An arc is at most pi / 2 times its chord, and at most 1.01 times it up to 3,000 km.
    double maxArcM = maxRangeM * (maxRangeM < 3e6 ? 1.01 : Math.PI / 2);
    double longestM = Math.max(1, Math.min(centresM + radiiM, maxArcM) * ELLIPSOID);
    Ray lowest =
        inSpace
            ? Ray.unbent(longestM, a.minAltM(), b.minAltM(), earthRadiusM)
            : Ray.between(longestM, a.minAltM(), b.minAltM(), earthRadiusM);
    if ((highest.isThroughEarth() && !entersSpace(a) && !entersSpace(b))
        || lowest.lowestM(0, longestM) > TerrainSpec.MAX_GROUND_M) {
      return;
    }
    Box both = a.box().union(b.box()).withGreatCircles();
    if (a.cell().equals(b.cell())) {
      both.cells(hasTile).forEach(cell -> needs.putIfAbsent(cell, need));
    } else {
      cover(new Paths(first, last, lowest, need), first.centre, last.centre, 0, 1);
    }
  }

  private static boolean entersSpace(Footprint places) {
    return places.minAltM() <= Ray.SPACE_M && places.maxAltM() > Ray.SPACE_M;
  }

  /** Covers the part of some paths between two shares of their length. */
  private void cover(Paths paths, Place from, Place to, double fromShare, double toShare) {
    double lengthM = paths.lowest.lengthM();
    if (paths.lowest.lowestM(fromShare * lengthM, toShare * lengthM) > TerrainSpec.MAX_GROUND_M) {
      return;
    }
    Box box = widen(Box.around(from, to), paths, fromShare, toShare);
    boolean isShort = Sphere.chordM(from.up(), to.up()) < SHORT_M;
    if (isShort
        || (box.northDeg() - box.southDeg() + 1) * (box.eastDeg() - box.westDeg() + 1)
            < MAX_CELLS_TESTED) {
      List<Cell> cells = box.cells(hasTile);
      if (isShort) {
        cells.forEach(cell -> needs.putIfAbsent(cell, paths.need));
      }
      if (cells.stream().allMatch(needs::containsKey)) {
        return;
      }
    }
    Place middle = from.midway(to);
    cover(paths, from, middle, fromShare, (fromShare + toShare) / 2);
    cover(paths, middle, to, (fromShare + toShare) / 2, toShare);
  }

  /** Widens a box around the path between two centres, so that it holds the other paths too. */
  private static Box widen(Box box, Paths paths, double fromShare, double toShare) {
    End a = paths.first;
    End b = paths.last;
    double radiusRad = between(a.radiusM, b.radiusM, fromShare, toShare) / Sphere.RADIUS_M;
    double angleRad =
        a.centre.up().angleRad(b.centre.up()) + (a.radiusM + b.radiusM) / Sphere.RADIUS_M;
    // Great circles that start apart spread out, by at most angle / sin(angle).
    double spreadDeg =
        Math.toDegrees(radiusRad * angleRad / StrictMath.sin(Math.clamp(angleRad, 1e-9, 3)));
    double polewardDeg = Math.max(-box.southDeg(), box.northDeg()) + spreadDeg;
    double cosLat = StrictMath.cos(Math.toRadians(Math.min(polewardDeg, 90)));
    // On a plane, the ends' boxes would blend into each other. The earth's curve turns them.
    double share = Math.clamp(0.5, fromShare, toShare);
    double turnDeg =
        Math.toDegrees((a.radiusM + b.radiusM) / Sphere.RADIUS_M)
            * (4 * share * (1 - share) * angleRad / cosLat);
    double latDeg =
        Math.min(spreadDeg, between(a.halfLatDeg, b.halfLatDeg, fromShare, toShare) + turnDeg);
    double lonDeg =
        Math.min(
            spreadDeg / cosLat,
            between(a.halfLonDeg, b.halfLonDeg, fromShare, toShare) + turnDeg / cosLat);
    return new Box(
        box.southDeg() - latDeg,
        box.northDeg() + latDeg,
        box.westDeg() - Math.min(lonDeg, 180),
        box.eastDeg() + Math.min(lonDeg, 180));
  }

  /** The greatest value between two shares, of a value that changes steadily from first to last. */
  private static double between(double first, double last, double fromShare, double toShare) {
    return first + (last - first) * (last > first ? toShare : fromShare);
  }

  private static @Nullable Need twoNodes(Area a, Area b) {
    if (!a.nodeId.equals(b.nodeId)) {
      return new Need(a.nodeId, b.nodeId);
    }
    String otherId = a.otherId == null ? b.otherId : a.otherId;
    return otherId == null ? null : new Need(a.nodeId, otherId);
  }
}
