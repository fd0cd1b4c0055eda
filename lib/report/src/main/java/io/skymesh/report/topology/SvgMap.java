package io.skymesh.report.topology;

import io.skymesh.core.Text;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.protocols.topology.Edge;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Draws a topology as SVG, in an azimuthal equidistant projection around the nodes' centre. */
public final class SvgMap {
  private static final double WIDTH = 1_200;
  private static final double MAX_HEIGHT = 900;
  private static final double MARGIN = 50;
  private static final int MAX_LABELLED = 60;

  private final TopologySnapshot topology;
  private final NodePlacement placement;
  private final Vec3 centre;
  private final StringBuilder svg = new StringBuilder();
  private final double pixelsPerM;
  private final double height;
  private final Point centreM;

  private record Point(double x, double y) {}

  private SvgMap(TopologySnapshot topology) {
    this.topology = topology;
    placement = topology.placement();
    Vec3 sum = topology.sites().stream().reduce(Vec3.ZERO, Vec3::plus);
    centre = sum.length() < 1e-6 ? topology.sites().getFirst() : sum.unit();
    List<Point> pointsM = topology.sites().stream().map(this::projectM).toList();
    DoubleSummaryStatistics x = pointsM.stream().mapToDouble(Point::x).summaryStatistics();
    DoubleSummaryStatistics y = pointsM.stream().mapToDouble(Point::y).summaryStatistics();
    double tallM = Math.max(y.getMax() - y.getMin(), 100);
    pixelsPerM =
        Math.min((WIDTH - 4 * MARGIN) / Math.max(x.getMax() - x.getMin(), 100), MAX_HEIGHT / tallM);
    height = Math.ceil(tallM * pixelsPerM + 4 * MARGIN);
    centreM = new Point((x.getMin() + x.getMax()) / 2, (y.getMin() + y.getMax()) / 2);
  }

  /** The topology must have at least one node. */
  public static String of(TopologySnapshot topology) {
    return new SvgMap(topology).draw();
  }

  private String draw() {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' viewBox='0 0 %1$.0f"
            + " %2$.0f' font-family='sans-serif' font-size='13'>",
        WIDTH, height);
    add("<rect width='100%%' height='100%%' fill='white'/>");
    for (WeatherCell cell : placement.presentWeather()) {
      Point at = toPixels(cell.centreAt(placement.timeNs()));
      add(
          "<circle cx='%.1f' cy='%.1f' r='%.1f' fill='#999' fill-opacity='0.35'/>",
          at.x(), at.y(), cell.radiusM() * pixelsPerM);
    }
    lines(topology.connections(), 1, "stroke='#2166ac'");
    lines(topology.oneWay(), 0.5, "stroke='#d6301d' stroke-width='2'");
    nodes();
    legend();
    add("</svg>");
    return svg.toString();
  }

  private void lines(List<Edge> edges, double share, String style) {
    add("<g %s>", style);
    for (Edge edge : edges) {
      Point a = toPixels(topology.sites().get(edge.a()));
      Point b = toPixels(topology.sites().get(edge.b()));
      add(
          "<line x1='%.1f' y1='%.1f' x2='%.1f' y2='%.1f'/>",
          a.x(), a.y(), a.x() + (b.x() - a.x()) * share, a.y() + (b.y() - a.y()) * share);
    }
    add("</g>");
  }

  private void nodes() {
    int count = placement.nodes().size();
    double radius = Math.clamp(50 / Math.sqrt(count), 0.7, 4);
    for (int node = 0; node < count; node++) {
      Point at = toPixels(topology.sites().get(node));
      add(
          "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>%s</title></circle>",
          at.x(), at.y(), radius, escape(topology.id(node)));
      if (count <= MAX_LABELLED) {
        add("<text x='%.1f' y='%.1f'>%s</text>", at.x() + 6, at.y() - 6, escape(topology.id(node)));
      }
    }
  }

  private void legend() {
    add(
        "<text x='20' y='28' font-size='16'>%s on %s: <tspan fill='#2166ac'>%s</tspan>, <tspan"
            + " fill='#d6301d'>%,d one-way (drawn half way)</tspan></text>",
        escape(placement.planning().algorithm().name()),
        Text.count(placement.nodes().size(), "node"),
        Text.count(topology.connections().size(), "connection"),
        topology.oneWay().size());
    int power = (int) Math.floor(Math.log10(WIDTH / 3 / pixelsPerM));
    add(
        "<path d='M20 %.0f v6 h%.1f v-6' fill='none' stroke='black'/>",
        height - 26, Math.pow(10, power) * pixelsPerM);
    add(
        "<text x='20' y='%.0f'>%s km</text>",
        height - 32, BigDecimal.ONE.scaleByPowerOfTen(power - 3).toPlainString());
  }

  private Point projectM(Vec3 site) {
    Vec3 offsetM = Sphere.tangent(centre, site).times(centre.angleRad(site) * Sphere.RADIUS_M);
    return new Point(offsetM.dot(Sphere.east(centre)), offsetM.dot(Sphere.north(centre)));
  }

  private Point toPixels(Vec3 site) {
    Point pointM = projectM(site);
    return new Point(
        WIDTH / 2 + (pointM.x() - centreM.x()) * pixelsPerM,
        height / 2 - (pointM.y() - centreM.y()) * pixelsPerM);
  }

  private void add(String pattern, Object... values) {
    svg.append(Text.format(pattern, values)).append('\n');
  }

  /** XML has no way to write the last two code points of a plane. */
  private static String escape(String text) {
    return Text.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\x{fffe}\\x{ffff}\\p{Cs}]", "?");
  }
}
