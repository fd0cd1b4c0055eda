package io.skymesh.core.scenario;

import org.jspecify.annotations.Nullable;

/**
 * The protocols of a run. Radios are named by their place in the scenario's list.
 *
 * @param protocol the routing protocol, or {@link #EXTERNAL}
 * @param radio the radio that carries data
 * @param topology null unless that radio is directional
 * @param stalenessNs the age of the oracle's answers
 * @param mtu the longest IP packet of an application
 * @param resequenceNs how long a destination waits for a packet that is out of order; 0 for never
 * @param backbone a second radio that the routing protocol uses, or {@link #NO_BACKBONE}
 * @param needs what the routing protocol has declared
 * @param offloads whether the nodes' TUNs have segmentation and receive offloads
 */
public record NetworkSpec(
    PluginSpec protocol,
    int radio,
    @Nullable Topology topology,
    Location location,
    long stalenessNs,
    int hopLimit,
    int mtu,
    long resequenceNs,
    int backbone,
    RoutingNeeds needs,
    boolean offloads,
    IpSpec ip,
    GroundSpec ground) {
  public static final int NO_BACKBONE = -1;

  /** The routing that leaves routes to the user's own daemons. */
  public static final String EXTERNAL = "external";

  /** The length of the header that resequencing puts before each IP packet. */
  public static final int SEQUENCE_BYTES = 6;

  /**
   * How nodes choose where to point.
   *
   * @param positionsRadio the omni radio that carries position reports
   * @param intervalNs the length of an epoch
   * @param predictNs how far past an epoch nodes look; 0 for not at all
   */
  public record Topology(
      PluginSpec algorithm,
      int positionsRadio,
      long intervalNs,
      long predictNs,
      boolean avoidWeather) {
    /** Nodes report in the first 55% of an epoch, so by this share of it their reports are in. */
    public static final double REPORTS_IN = 0.555;

    /** No node plans its links before this share of an epoch has passed. */
    public static final double FIRST_PLAN = 0.65;
  }

  /** How a source finds its destination. */
  public enum Location {
    ORACLE,
    LEARNED
  }

  /** A network without a backbone, whose protocol has default settings and no needs. */
  public NetworkSpec(
      String routing,
      int radio,
      @Nullable Topology topology,
      Location location,
      long stalenessNs,
      int hopLimit,
      int mtu,
      long resequenceNs) {
    this(
        new PluginSpec(routing),
        radio,
        topology,
        location,
        stalenessNs,
        hopLimit,
        mtu,
        resequenceNs,
        NO_BACKBONE,
        RoutingNeeds.NONE,
        false,
        IpSpec.DEFAULT,
        GroundSpec.NONE);
  }

  public NetworkSpec withGround(GroundSpec other) {
    return new NetworkSpec(
        protocol,
        radio,
        topology,
        location,
        stalenessNs,
        hopLimit,
        mtu,
        resequenceNs,
        backbone,
        needs,
        offloads,
        ip,
        other);
  }

  /** The most hops that a packet can take from end to end, if its router enforces the limit. */
  public int maxPacketHops() {
    // The limit holds for each passage through the mesh, and a packet may make several.
    return ground.isUsed() ? Integer.MAX_VALUE : hopLimit;
  }

  /** How long before time 0 position reports start, so that the first topology holds from 0. */
  public long leadInNs() {
    return topology == null ? 0 : topology.intervalNs();
  }

  /** The value of {@code network.routing}. */
  public String routing() {
    return protocol.name();
  }

  public boolean external() {
    return routing().equals(EXTERNAL);
  }

  /**
   * Whether nodes read position reports only when they plan their links, so that reports can wait.
   */
  public boolean canDelayPositionReports() {
    return topology != null && location == Location.ORACLE;
  }
}
