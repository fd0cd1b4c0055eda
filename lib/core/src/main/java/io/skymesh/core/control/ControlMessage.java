package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioEnvironment;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.TimeMapping;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A message on a role's connection to the controller.
 *
 * <pre>
 * emulator               controller                 node
 *    ChannelHello  ->                   <-  NodeHello          in any order
 *    <- ChannelSetup, Positions
 *    Listening     ->       NodeSetup, Positions ->
 *                                       <-  Ready              attached to the emulator
 *    <- Start                          Start ->                once all are ready
 *    ... Positions, Ping and Pong, statistics ...
 *    <- Poll                            Poll ->                until nothing moves; then halting
 *    <- Finish                        Finish ->
 * </pre>
 */
public sealed interface ControlMessage {
  /**
   * Roles with different values cannot work together. To say so, {@link Hello}, {@link Ping},
   * {@link Pong} and {@link Failed} must keep their components. Counters and drop reasons travel as
   * their places in their lists, so a change to either list changes this value too.
   */
  int PROTOCOL =
      Objects.hash(16, Arrays.toString(Counter.values()), Arrays.toString(DropReason.values()));

  /** The round number of statistics that a role sends without having been polled. */
  int UNASKED = 0;

  /** A role's first message. */
  sealed interface Hello extends ControlMessage {
    int protocol();

    String token();

    String metricsUrl();
  }

  /**
   * A node daemon asks to be given a node, and says whether it can serve applications.
   *
   * @param slot its number among daemons of its kind, which is the node's address unless only some
   *     pods have a TUN
   */
  record NodeHello(int protocol, String token, int slot, String metricsUrl, boolean devices)
      implements Hello {}

  /** A process of the channel emulator asks to be given a shard. */
  record ChannelHello(int protocol, String token, String metricsUrl) implements Hello {}

  /**
   * The emulator's instructions.
   *
   * @param keys the nodes' attachment keys, by address
   * @param fromNs when its time begins: with the run, or later for a shard that has restarted
   */
  record ChannelSetup(
      long runId,
      int shard,
      RunConfig config,
      Transport transport,
      List<NodeSpec> nodes,
      long[] keys,
      List<Flow> flows,
      List<Fault> faults,
      RadioEnvironment environment,
      long fromNs)
      implements ControlMessage {}

  /** Tells a node where a shard that has restarted takes frames. */
  record ShardMoved(int shard, Listening where) implements ControlMessage {}

  /** Where the emulator takes frames; {@code group} is null if it takes no multicast. */
  record Listening(String host, int port, @Nullable String group, int groupPort)
      implements ControlMessage {}

  /**
   * A node's instructions.
   *
   * @param flows those that it sends
   * @param located the destinations that the oracle follows for it from the start
   * @param everyone all ids, by address; empty unless it serves applications
   * @param fromNs when its timers begin: with the run, or later for a daemon that has restarted
   * @param warmUp whether to have Java compile the daemon's hot paths before it says it is ready
   */
  record NodeSetup(
      long runId,
      RunConfig config,
      Transport transport,
      NodeSpec node,
      long key,
      List<Listening> shards,
      List<Flow> flows,
      List<NodeSpec> located,
      List<String> everyone,
      long fromNs,
      Mission mission,
      boolean warmUp)
      implements ControlMessage {}

  /** A node asks the oracle to follow one more destination. */
  record Follow(int address) implements ControlMessage {}

  /**
   * Answers {@link Follow} with the destination's trajectory so far. Later {@link Positions} bring
   * the rest.
   */
  record Followed(int address, Positions positions) implements ControlMessage {}

  /**
   * The IPv6 addresses that a node's kernel has under external routing. The node sends them when
   * they change, and the controller passes them on to the other nodes.
   */
  record Ipv6Addresses(int address, List<Ipv6.Address> addresses) implements ControlMessage {}

  /** Tells the emulator the key with which a restarted node will attach, from any socket. */
  record Rekey(int address, long key, long fromNs) implements ControlMessage {}

  /** Tells the emulator to treat a node as down until the node attaches again. */
  record Detach(int address) implements ControlMessage {}

  /**
   * Further segments of trajectory, by node address.
   *
   * @param untilNs the receiver may run up to this time, and must wait there for more
   * @param forgetBeforeNs older segments are no longer needed
   */
  record Positions(long untilNs, long forgetBeforeNs, Map<Integer, List<Segment>> segments)
      implements ControlMessage {
    /** Adds the segments to the trajectories, which are looked up by address. */
    public void applyTo(IntFunction<Trajectory> trajectories) {
      segments.forEach(
          (address, more) -> {
            Trajectory trajectory = trajectories.apply(address);
            trajectory.forgetBefore(forgetBeforeNs);
            trajectory.append(more);
          });
    }
  }

  /** All the faults that have been set live so far. A node is told of the stops alone. */
  record LiveFaults(List<Fault> faults) implements ControlMessage {
    /** Sets the stops in the trajectories, which are looked up by address. */
    public void applyTo(IntFunction<Trajectory> trajectories) {
      for (Fault fault : faults) {
        if (fault.effect() instanceof Fault.Effect.Stop stop) {
          trajectories.apply(stop.node()).setStops(stopsOf(stop.node()));
        }
      }
    }

    public List<Fault> stopsOf(int node) {
      return faults.stream()
          .filter(fault -> fault.effect() instanceof Fault.Effect.Stop stop && stop.node() == node)
          .toList();
    }
  }

  /** Gives one of its two nodes a gateway that has been added live. */
  record GatewayOpen(Gateway gateway, String peerId) implements ControlMessage {}

  /** Has a node end a gateway and its connections. */
  record GatewayClose(int gateway) implements ControlMessage {}

  /** A node now listens on a gateway's port, or gives the reason why it cannot. */
  record GatewayBound(int gateway, int port, @Nullable String failure) implements ControlMessage {}

  /** A gateway's connection has been reset. A node reports at most one reset a second. */
  record GatewayReset(int gateway, String cause) implements ControlMessage {}

  /** A node is attached to the emulator and knows the time. */
  record Ready(Transport transport) implements ControlMessage {}

  /** Multicast does not work for every node, so none is to use it. */
  record UseUnicast() implements ControlMessage {}

  /** The emulator has stopped answering a node's keep-alives, or answers them again. */
  record EmulatorReach(boolean reachable) implements ControlMessage {
    /** A node reports the emulator as unreachable after this many seconds without an answer. */
    public static final int TIMEOUT_S = 5;
  }

  /**
   * Starts the run.
   *
   * @param timeMapping null if time is elastic
   * @param timeNs the time now, from which the emulator leads elastic time
   * @param pace when to send counts unasked
   */
  record Start(@Nullable TimeMapping timeMapping, long timeNs, ReportInterval pace)
      implements ControlMessage {}

  /**
   * Tells a shard how to lead elastic time.
   *
   * @param toleranceNs how late urgent work may get
   * @param pauseNs where time is to pause, or {@code Nanos.NEVER}
   * @param shards where each shard listens, by number; one that is away is left out
   */
  record Pace(long toleranceNs, long pauseNs, Map<Integer, Listening> shards)
      implements ControlMessage {}

  /**
   * A shard's reading of elastic time, which it sends every {@link #GAP_NS}.
   *
   * @param clockNs the controller's clock when it was {@code timeNs}
   * @param heldNs the real time for which this process has held the clock between the run's time 0
   *     and its end, pauses aside
   * @param appsSeen whether a real application has had traffic in the mesh
   * @param heldWithAppsNs the real time of holds and pauses in which real applications had traffic
   *     in the mesh
   * @param heldBy the address of a node for which the clock waits now, or -1
   */
  record TimeReading(
      long timeNs, long clockNs, long heldNs, boolean appsSeen, long heldWithAppsNs, int heldBy)
      implements ControlMessage {
    public static final long GAP_NS = 50 * Nanos.MILLISECOND;
  }

  /** Pauses or resumes a run with a fixed scale, a little ahead. */
  record Retime(TimeMapping timeMapping) implements ControlMessage {}

  /** Replaces a node's trajectory from a time on. */
  record Reroute(int address, long fromNs, List<Segment> segments) implements ControlMessage {}

  /** The changes that feeds have made to trajectories, all from one time on. */
  record LivePositions(long fromNs, Map<Integer, List<Segment>> segments)
      implements ControlMessage {
    /**
     * How much of a live trajectory is kept behind a role's own time, besides the oracle's
     * staleness.
     */
    public static final long HISTORY_NS = 3 * Nanos.SECOND;

    /** Changes the trajectories, which are looked up by address. */
    public void applyTo(IntFunction<Trajectory> trajectories, long forgetBeforeNs) {
      segments.forEach(
          (address, more) -> {
            Trajectory trajectory = trajectories.apply(address);
            trajectory.forgetBefore(forgetBeforeNs);
            trajectory.replaceFrom(fromNs, more);
          });
    }
  }

  /** Gives the end of a run that goes on until it is stopped, a little ahead. */
  record End(long atNs) implements ControlMessage {}

  /** Tells the emulator that a spare address now has a node. */
  record NodeAdded(NodeSpec node) implements ControlMessage {}

  /** Sends a flow that has been added live to its source and to the emulator. */
  record FlowStart(Flow flow, String destinationId) implements ControlMessage {}

  /** Ends a flow early. */
  record FlowStop(int flow, long atNs) implements ControlMessage {}

  /** Asks for the controller's clock. */
  record Ping(long sentNs) implements ControlMessage {}

  /**
   * Answers {@link Ping}.
   *
   * @param silenceTimeoutNs how long the role waits for a silent controller before it gives up
   */
  record Pong(long sentNs, long controllerNs, long silenceTimeoutNs) implements ControlMessage {}

  /** Asks a role for its statistics. With {@code halt}, the role first stops for good. */
  record Poll(int round, boolean halt) implements ControlMessage {}

  /** A node's counts, which are its last if it has halted. */
  record NodeCounts(int round, boolean halted, NodeStats stats) implements ControlMessage {}

  /** The emulator's counts. */
  record ChannelCounts(int round, ChannelStats stats) implements ControlMessage {}

  /**
   * A batch of a role's events, as {@link io.skymesh.core.events.EventEncoder} writes it. A role
   * sends one before its counts, and whenever a batch is full.
   *
   * @param untilNs the role has now reported what it did before this time
   */
  record Events(byte[] batch, long untilNs) implements ControlMessage {}

  /** Tells a shard to report hops and changes of links among its events. */
  record RecordHopsAndLinks() implements ControlMessage {}

  /** Asks the emulator about the link between two addresses. */
  record Explain(int request, int a, int b) implements ControlMessage {}

  /** Answers {@link Explain}. */
  record Explained(int request, Explanation explanation) implements Answer {}

  /** A reply to the request with the same number. */
  sealed interface Answer extends ControlMessage {
    int request();
  }

  /**
   * Asks a shard for a snapshot of its links. An omni radio's links are left out if there are more
   * than {@code maxLinks}.
   */
  record TakeLinkSnapshot(int request, int maxLinks) implements ControlMessage {}

  /** Answers {@link TakeLinkSnapshot}. */
  record LinkSnapshotTaken(int request, LinkSnapshot linkSnapshot) implements Answer {}

  /**
   * Tells a shard to record the hops of some flows for a while, and asks for the hops recorded so
   * far.
   */
  record TraceFlows(int request, List<Integer> flows) implements ControlMessage {}

  /** Answers {@link TraceFlows}. */
  record Traced(int request, List<Hop> hops) implements Answer {}

  /** Asks a shard about a node, or the node about itself. */
  record Inspect(int request, int address) implements ControlMessage {}

  /** A shard's answer to {@link Inspect}. */
  record RadiosSeen(int request, RadioState view) implements Answer {}

  /**
   * A node's answer to {@link Inspect}. The links are those that its router knows, each encoded by
   * {@link LinkSnapshot#link}.
   */
  record NodeSeen(int request, NodeStats stats, long[] links) implements Answer {}

  /** Has the emulator start a capture. */
  record CaptureStart(int capture, CaptureSpec spec) implements ControlMessage {}

  /** Whole pcap records, and how many have been lost so far because the reader was slow. */
  record CaptureChunk(int capture, byte[] records, long lost) implements ControlMessage {}

  /** Tells the emulator that a capture's reader has taken this many more bytes. */
  record CaptureRead(int capture, int bytes) implements ControlMessage {}

  /** Ends a capture because its reader has gone. */
  record CaptureStop(int capture) implements ControlMessage {}

  /** The sender, which may be the controller, cannot go on. */
  record Failed(String cause) implements ControlMessage {}

  /** The run is over. */
  record Finish() implements ControlMessage {}
}
