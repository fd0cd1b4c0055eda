package io.skymesh.core.metrics;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one list of the quantities that nodes and the channel emulator count.
 *
 * <p>To add a counter, declare it here, and call {@link Counters#add} where the event happens:
 *
 * <pre>{@code
 * BACKOFFS(
 *     metric(ServedBy.CHANNEL, "backoffs", "Times that a sender deferred to another")
 *         .figure("backoffs", "backoffs of senders", Better.LOWER)),
 * }</pre>
 *
 * <p>The count then travels to the controller, is combined over all roles, and is served as {@code
 * skymesh_channel_backoffs_total}. Because it is declared as a figure too, it also appears in
 * report.json as {@code totals.backoffs}, on the report page, as a column of sweeps and as a key of
 * {@code expect}. Dropped packets are counted by {@link io.skymesh.core.DropReason} instead.
 */
public enum Counter {
  PACKETS_SENT(
      metric(ServedBy.NODES, "packets.sent", "Packets that this node has sent as their source")
          .figure("sent", "packets sent", Better.HIGHER)
          .reportField("packets.sent")),
  PACKETS_REACHABLE(
      metric(ServedBy.CHANNEL, "packets.reachable", "Packets sent while their ends had a path")
          .figure("reachable", "packets sent while there was a path", Better.HIGHER)
          .reportField("packets.reachable")),
  PACKETS_DELIVERED(
      metric(ServedBy.NODES, "packets.delivered", "Packets delivered to this node")
          .figure("delivered", "packets delivered", Better.HIGHER)
          .reportField("packets.delivered")),
  PACKETS_IN_FLIGHT(
      metric(ServedBy.NODES_AND_CHANNEL, "packets.in.flight", "Packets held, queued or on the air")
          .gauge()
          .figure("inFlight", "packets in flight at the end", Better.LOWER)
          .reportField("packets.inFlight")),
  PACKET_HOPS(metric(ServedBy.NODES, "packet.hops", "Hops that the packets delivered here took")),
  PACKET_DELAY(
      metric(ServedBy.NODES, "packet.delay.seconds", "Delay of the packets delivered here")
          .unit(Unit.NANOSECONDS)),
  PACKET_ADDED_DELAY(
      metric(
              ServedBy.NODES,
              "packet.added.delay.seconds",
              "Delay that the host added to the packets delivered here")
          .unit(Unit.NANOSECONDS)),
  GROUP_PACKETS_SENT(
      metric(ServedBy.CONTROLLER, "group.packets.sent", "Broadcast and multicast packets sent")),
  GROUP_PACKETS_RECEIVED(
      metric(
          ServedBy.CONTROLLER,
          "group.packets.received",
          "Broadcast and multicast packets received, once for each member of their group")),
  STRAY_PACKETS(
      metric(ServedBy.CONTROLLER, "packets.stray", "Packets of applications that no node can take")
          .figure("strayPackets", "packets of applications that no node can take", Better.LOWER)
          .reportField("strayPackets")
          .ofWholeRun()),
  UNREAD_PACKETS(
      metric(
              ServedBy.CONTROLLER,
              "packets.unread",
              "Packets of applications that the host lost before a daemon read them")
          .figure("unreadPackets", "packets of applications that no daemon read", Better.LOWER)
          .ofWholeRun()),

  DATA_FRAMES(
      metric(ServedBy.CHANNEL, "frames", "Frames transmitted")
          .label("kind", "data")
          .figure("dataFrames", "data frames", Better.LOWER)
          .reportField("frames.data")),
  CONTROL_FRAMES(
      metric(ServedBy.CHANNEL, "frames", "Frames transmitted")
          .label("kind", "control")
          .figure("controlFrames", "control frames", Better.LOWER)
          .reportField("frames.control")),
  GROUP_FRAMES(
      metric(ServedBy.CHANNEL, "frames", "Frames transmitted")
          .label("kind", "group")
          .figure("groupFrames", "frames of broadcast and multicast packets", Better.LOWER)),
  GROUP_BYTES(
      metric(ServedBy.CHANNEL, "frame.bytes", "Bytes of the frames transmitted")
          .label("kind", "group")
          .unit(Unit.BYTES)
          .figure(
              "groupBytes",
              "bytes of the frames of broadcast and multicast packets",
              Better.LOWER)),
  DATA_BYTES(
      metric(ServedBy.CHANNEL, "frame.bytes", "Bytes of the frames transmitted")
          .label("kind", "data")
          .unit(Unit.BYTES)
          .figure("dataBytes", "bytes of data frames", Better.LOWER)
          .reportField("frames.dataBytes")),
  CONTROL_BYTES(
      metric(ServedBy.CHANNEL, "frame.bytes", "Bytes of the frames transmitted")
          .label("kind", "control")
          .unit(Unit.BYTES)
          .figure("controlBytes", "bytes of control frames", Better.LOWER)
          .reportField("frames.controlBytes")),
  WIRE_DATA_BYTES(
      metric(
              ServedBy.CHANNEL,
              "wire.bytes",
              "Bytes of the frames that the ground network's wire carried")
          .label("kind", "data")
          .unit(Unit.BYTES)
          .figure("wireDataBytes", "bytes of data frames on the wire", Better.LOWER)),
  WIRE_CONTROL_BYTES(
      metric(
              ServedBy.CHANNEL,
              "wire.bytes",
              "Bytes of the frames that the ground network's wire carried")
          .label("kind", "control")
          .unit(Unit.BYTES)
          .figure("wireControlBytes", "bytes of control frames on the wire", Better.LOWER)),
  WIRE_GROUP_BYTES(
      metric(
              ServedBy.CHANNEL,
              "wire.bytes",
              "Bytes of the frames that the ground network's wire carried")
          .label("kind", "group")
          .unit(Unit.BYTES)),
  UNSENT_FRAMES(
      metric(ServedBy.CHANNEL, "frames.unsent", "Frames dropped before they got on the air")
          .figure("unsentFrames", "frames dropped before they got on the air", Better.LOWER)
          .reportField("frames.unsent")),
  COLLISIONS(
      metric(ServedBy.CHANNEL, "collisions", "Frames that overlapped another at a receiver")
          .figure("collisions", "collisions", Better.LOWER)
          .reportField("mac.collisions")),
  RETRIES(
      metric(ServedBy.CHANNEL, "retries", "Frames sent again because no acknowledgement came")
          .figure("retries", "frames sent again", Better.LOWER)
          .reportField("mac.retries")),
  MAC_FAILURES(
      metric(ServedBy.CHANNEL, "mac.failures", "Frames given up because no acknowledgement came")
          .figure("macFailures", "frames given up", Better.LOWER)
          .reportField("mac.failures")),

  FADED_FRAMES(
      metric(ServedBy.CHANNEL, "frames.faded", "Frames lost to a fade, once for each receiver")
          .figure("fadedFrames", "frames lost to a fade", Better.LOWER)),
  TERRAIN_FRAMES(
      metric(ServedBy.CHANNEL, "frames.terrain", "Frames that terrain kept from their addressee")
          .figure("terrainFrames", "frames lost to terrain", Better.LOWER)),
  RAIN_FRAMES(
      metric(ServedBy.CHANNEL, "frames.rain", "Frames that rain kept from their addressee")
          .figure("rainFrames", "frames lost to rain", Better.LOWER)),
  JAMMED_FRAMES(
      metric(
              ServedBy.CHANNEL,
              "frames.jammed",
              "Frames lost to a jammer's power, once for each receiver")
          .figure("jammedFrames", "frames lost to a jammer's power", Better.LOWER)),
  CAPTURED_FRAMES(
      metric(
              ServedBy.CHANNEL,
              "frames.captured",
              "Frames received although another was heard at the same time")
          .figure("capturedFrames", "frames that survived an overlap", Better.HIGHER)),
  RTS_CTS_FRAMES(
      metric(ServedBy.CHANNEL, "frames.rts.cts", "Control frames that reserved the medium")
          .figure("rtsCtsFrames", "frames that reserved the medium", Better.LOWER)),
  NODES_PRESENT(
      metric(ServedBy.CHANNEL, "nodes.present", "Nodes that are in the scenario now")
          .gauge()
          .combinedBy(Combination.MAX)),
  LINKS(
      metric(ServedBy.CHANNEL, "links", "Directional links that are locked")
          .gauge()
          .combinedBy(Combination.MAX)),
  LOCKED_TERMINALS(
      metric(ServedBy.NODES, "links", "Directional terminals that are locked").gauge()),
  REPOINTINGS(
      metric(ServedBy.CHANNEL, "repointings", "Turns of a terminal to a new target")
          .combinedBy(Combination.MAX)
          .figure("repointings", "turns of terminals", Better.LOWER)
          .reportField("repointings")),
  LATE_COMMANDS(
      metric(ServedBy.CHANNEL, "late.commands", "Pointing commands that came after their time")
          .figure("lateCommands", "pointing commands that came late", Better.LOWER)
          .ofWholeRun()),

  LATE_POSITIONS(
      metric(
              ServedBy.CONTROLLER,
              "late.positions",
              "Updates of live positions that reached a role after their time")
          .figure("latePositions", "updates of live positions that came late", Better.LOWER)
          .ofWholeRun()),
  FRAMES_RECEIVED(metric(ServedBy.NODES, "frames.received", "Frames received")),
  LATE_FRAMES(
      metric(ServedBy.NODES, "frames.late", "Frames that came over 10 ms after their modelled time")
          .figure("lateFrames", "frames that came over 10 ms late", Better.LOWER)
          .reportField("fidelity.lateFrames")
          .ofWholeRun()),
  LATENESS(
      metric(ServedBy.NODES, "lateness.seconds", "Time by which the frames received were late")
          .unit(Unit.NANOSECONDS)),
  MAX_LATENESS(
      metric(ServedBy.CONTROLLER, "max.lateness.seconds", "The greatest lateness of any frame")
          .gauge()
          .unit(Unit.NANOSECONDS)
          .combinedBy(Combination.MAX)),

  MESSAGES_SENT(metric(ServedBy.NODES_AND_CHANNEL, "messages.sent", "Messages handed to the host")),
  MESSAGES_RECEIVED(metric(ServedBy.NODES_AND_CHANNEL, "messages.received", "Messages accepted")),
  DATA_MESSAGES_SENT(
      metric(ServedBy.CONTROLLER, "data.messages.sent", "Messages sent that carried a packet")),
  DATA_MESSAGES_RECEIVED(
      metric(
          ServedBy.CONTROLLER,
          "data.messages.received",
          "Messages accepted that carried a packet")),
  REFUSED_DATAGRAMS(
      metric(
              ServedBy.NODES_AND_CHANNEL,
              "datagrams.refused",
              "Datagrams that were garbage or not from this run")
          .figure("refusedDatagrams", "datagrams refused", Better.LOWER)
          .reportField("fidelity.refusedDatagrams")
          .ofWholeRun());

  /** The section of report.json for the figures that have no field of their own. */
  public static final String TOTALS_SECTION = "totals";

  /** The roles whose metrics pages have a counter. */
  public enum ServedBy {
    /** Each node serves its own count, which makes 500 series in a run of 500 nodes. */
    NODES,
    /** Each shard of the channel emulator serves its own count. */
    CHANNEL,
    NODES_AND_CHANNEL,
    /** The controller serves the total of all roles as one series. */
    CONTROLLER;

    public boolean includes(ServedBy role) {
      return this == role || (this == NODES_AND_CHANNEL && role != CONTROLLER);
    }
  }

  /** The unit in which a role counts. */
  public enum Unit {
    ITEMS(1, Integer.MAX_VALUE),
    BYTES(1, 1e15),
    NANOSECONDS(1e9, 1e15);

    private final double perMetricUnit;
    private final double maxLimit;

    Unit(double perMetricUnit, double maxLimit) {
      this.perMetricUnit = perMetricUnit;
      this.maxLimit = maxLimit;
    }

    /** Converts a count to the base unit that Prometheus expects, such as seconds. */
    public double toMetric(double count) {
      return count / perMetricUnit;
    }

    /** The highest limit that {@code expect} accepts for a figure in this unit. */
    public double maxLimit() {
      return maxLimit;
    }
  }

  /** How the values of several roles make the value of the run. */
  public enum Combination {
    SUM,
    /** For a maximum, and for a quantity that every shard knows for the whole network. */
    MAX;

    public double apply(double a, double b) {
      return this == SUM ? a + b : Math.max(a, b);
    }
  }

  /** Which values of a figure are the better ones. */
  public enum Better {
    HIGHER,
    LOWER
  }

  /**
   * How a counter appears in the report, in sweeps and in {@code expect}.
   *
   * @param key the name of its column in sweeps, which is also its key in {@code expect}
   * @param reportField its dotted path in report.json
   */
  public record FigureSpec(String key, String title, Better better, String reportField) {
    /** Whether the report has the counter in its section of totals. */
    public boolean isInTotals() {
      return reportField.equals(TOTALS_SECTION + "." + key);
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes a declaration after this constructor.
  private final Declaration declaration;

  Counter(Declaration declaration) {
    this.declaration = declaration;
  }

  public ServedBy servedBy() {
    return declaration.servedBy;
  }

  /** The metric's name in words with dots between, without the role's prefix. */
  public String metricName() {
    return declaration.metricName;
  }

  public String help() {
    return declaration.help;
  }

  /** The names and values of the metric's labels, in turn. */
  public List<String> labels() {
    return declaration.labels;
  }

  /** Whether the metric is a gauge. Otherwise it is a counter, whose name ends in "total". */
  public boolean isGauge() {
    return declaration.gauge;
  }

  public Unit unit() {
    return declaration.unit;
  }

  public Combination combination() {
    return declaration.combination;
  }

  /** Whether the figure covers the warm-up too, and has no value for a span of time. */
  public boolean isOfWholeRun() {
    return declaration.ofWholeRun;
  }

  /** Empty for a counter that is only a metric. */
  public Optional<FigureSpec> figure() {
    return Optional.ofNullable(declaration.figure);
  }

  private static Declaration metric(ServedBy servedBy, String name, String help) {
    return new Declaration(servedBy, name, help);
  }

  /** Unless it says otherwise, a declaration is of a number of items that is summed over roles. */
  private static final class Declaration {
    private final ServedBy servedBy;
    private final String metricName;
    private final String help;
    private List<String> labels = List.of();
    private boolean gauge;
    private boolean ofWholeRun;
    private Unit unit = Unit.ITEMS;
    private Combination combination = Combination.SUM;
    private @Nullable FigureSpec figure;

    Declaration(ServedBy servedBy, String metricName, String help) {
      this.servedBy = servedBy;
      this.metricName = metricName;
      this.help = help;
    }

    Declaration label(String name, String value) {
      labels = List.of(name, value);
      return this;
    }

    Declaration gauge() {
      gauge = true;
      return this;
    }

    /** For a count of what the host did, which casts doubt on the run whenever it happened. */
    Declaration ofWholeRun() {
      ofWholeRun = true;
      return this;
    }

    Declaration unit(Unit counted) {
      unit = counted;
      return this;
    }

    Declaration combinedBy(Combination how) {
      combination = how;
      return this;
    }

    Declaration figure(String key, String title, Better better) {
      figure = new FigureSpec(key, title, better, TOTALS_SECTION + "." + key);
      return this;
    }

    /** Names the field that the report's format has for this figure, in place of the totals. */
    Declaration reportField(String path) {
      FigureSpec spec = Objects.requireNonNull(figure, "only a figure is in the report");
      figure = new FigureSpec(spec.key(), spec.title(), spec.better(), path);
      return this;
    }
  }
}
