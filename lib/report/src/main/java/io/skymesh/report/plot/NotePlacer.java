package io.skymesh.report.plot;

import java.util.ArrayList;
import java.util.List;

/** Writes notes such as "n=3" next to their markers, where they cover no other mark or note. */
final class NotePlacer {
  /** The directions from a marker in which a note may stand, best first. */
  private static final List<List<Integer>> DIRECTIONS =
      List.of(
          List.of(1, -1),
          List.of(-1, -1),
          List.of(1, 1),
          List.of(-1, 1),
          List.of(1, 0),
          List.of(-1, 0),
          List.of(0, -1),
          List.of(0, 1));

  private final Box area;
  private final List<Box> markers = new ArrayList<>();
  private final List<Box> whiskers = new ArrayList<>();
  private final List<Box> notes = new ArrayList<>();

  private record Box(double x, double y, double halfWidth, double halfHeight) {
    boolean overlaps(Box other) {
      return Math.abs(x - other.x) < halfWidth + other.halfWidth
          && Math.abs(y - other.y) < halfHeight + other.halfHeight;
    }

    boolean contains(Box other) {
      return Math.abs(x - other.x) + other.halfWidth <= halfWidth
          && Math.abs(y - other.y) + other.halfHeight <= halfHeight;
    }

    double distanceTo(double otherX, double otherY) {
      return Math.hypot(
          Math.max(Math.abs(x - otherX) - halfWidth, 0),
          Math.max(Math.abs(y - otherY) - halfHeight, 0));
    }
  }

  NotePlacer(double left, double top, double right, double bottom) {
    area = new Box((left + right) / 2, (top + bottom) / 2, (right - left) / 2, (bottom - top) / 2);
  }

  void addMarker(double x, double y) {
    markers.add(new Box(x, y, SeriesStyle.MARKER_RADIUS, SeriesStyle.MARKER_RADIUS));
  }

  void addWhisker(double x, double top, double bottom) {
    whiskers.add(new Box(x, (top + bottom) / 2, 1, (bottom - top) / 2));
  }

  /** Returns false if there is no free place that is nearer to this marker than to any other. */
  boolean write(Svg svg, double x, double y, String note) {
    double halfWidth = TextLayout.width(note, Svg.SMALL_FONT) / 2;
    double halfHeight = Svg.SMALL_FONT * 0.6;
    double clearance = SeriesStyle.MARKER_RADIUS + 0.5;
    for (List<Integer> direction : DIRECTIONS) {
      int dx = direction.getFirst();
      Box box =
          new Box(
              x + dx * (halfWidth + clearance),
              y + direction.getLast() * (halfHeight + (dx == 0 ? clearance : 1)),
              halfWidth,
              halfHeight);
      double distance = box.distanceTo(x, y);
      if (area.contains(box)
          && notes.stream().noneMatch(box::overlaps)
          && whiskers.stream().noneMatch(box::overlaps)
          && markers.stream()
              .noneMatch(each -> box.overlaps(each) || box.distanceTo(each.x, each.y) < distance)) {
        notes.add(box);
        svg.text("note", box.x, box.y, "middle", Svg.SMALL_FONT, note);
        return true;
      }
    }
    return false;
  }
}
