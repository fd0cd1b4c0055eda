package io.skymesh.channel.model;

import io.skymesh.channel.model.directional.DirectionalMedium;
import io.skymesh.channel.model.lateness.LatenessCompensator;
import io.skymesh.channel.model.links.ConnectivitySampler;
import io.skymesh.channel.model.links.DataPaths;
import io.skymesh.channel.model.links.LinkExplainer;
import io.skymesh.channel.model.links.LinkRecorder;
import io.skymesh.channel.model.links.LinkSampler;
import io.skymesh.channel.model.links.ReachabilityCounter;
import io.skymesh.channel.model.log.Transmission;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Medium;
import io.skymesh.channel.model.medium.Outlet;
import io.skymesh.channel.model.medium.WireMedium;
import io.skymesh.channel.model.omni.OmniMedium;
import io.skymesh.channel.model.omni.Spectrum;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.CopyStats;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.Hop;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.control.RadioState;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.GroundSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The channel of a run, or one shard of it, as a state machine that every runtime uses. Links
 * depend on pointing and positions alone, never on frames, so all shards agree on the links.
 */
public final class ChannelMachine implements StateMachine {
  private final ChannelContext context;
  private final List<Medium> media = new ArrayList<>();
  private final Spectrum spectrum = new Spectrum();
  private final DataPaths paths;

  private final boolean packetCopies;
  private final ReachabilityCounter reachable;
  private final LinkSampler linkSampler;
  private final LatenessCompensator lateness;
  private final Outlet outlet;
  private final List<CounterSnapshot> snapshots = new ArrayList<>();
  private @Nullable LinkRecorder linkRecorder;
  private @Nullable PositionReportBatcher batcher;
  private long positionsUntilNs = Nanos.NEVER;
  private long durationNs;

  public ChannelMachine(ControlMessage.ChannelSetup setup, Outlet outlet, EventListener events) {
    RunConfig config = setup.config();
    durationNs = config.durationNs();
    packetCopies = config.network().needs().packetCopies();
    this.outlet = outlet;
    context = new ChannelContext(setup, outlet, events);
    // These tasks are the first of their instants, so a snapshot has nothing of its own time.
    config
        .snapshotsNs()
        .forEach(timeNs -> context.eventQueue.at(timeNs, _ -> snapshots.add(snapshot())));
    lateness = new LatenessCompensator(context);
    config.radios().forEach(radio -> media.add(newMedium(media.size(), radio)));
    paths = new DataPaths(context, media);
    if (config.ground().hasStations() && context.owns(0)) {
      new ConnectivitySampler(context, media).start();
    }
    reachable = new ReachabilityCounter(paths, setup.flows(), context);
    linkSampler = new LinkSampler(context, media);
  }

  private Medium newMedium(int index, RadioSpec radio) {
    RadioSpec.Steering steering = radio.steering();
    if (steering != null) {
      return new DirectionalMedium(context, lateness, index, radio, steering);
    }
    return index == context.config.ground().wire()
        ? new WireMedium(context, index, radio)
        : new OmniMedium(context, lateness, spectrum, index, radio);
  }

  /**
   * Sends position reports in batches, if the scenario allows that. Call this before time starts.
   *
   * @param clock gives the scenario time that the host has reached
   */
  public void batchPositionReports(LongSupplier clock) {
    if (context.config.network().canDelayPositionReports()) {
      batcher = new PositionReportBatcher(clock, context.config, context.fleet.size(), outlet);
      context.setOutlet(batcher);
    }
  }

  /** Undoes {@link #batchPositionReports}. Call this before time starts. */
  public void sendPositionReportsSingly() {
    batcher = null;
    context.setOutlet(outlet);
  }

  public void onPositions(ControlMessage.Positions positions) {
    context.fleet.onPositions(positions);
    context.setLimit(Math.min(positions.untilNs(), durationNs));
    positionsUntilNs = positions.untilNs() < durationNs ? positions.untilNs() : Nanos.NEVER;
  }

  public void onFaults(ControlMessage.LiveFaults live) {
    media.forEach(Medium::dropForecasts);
    context.faults.setLive(live.faults());
    context.fleet.onFaults(live);
    media.forEach(Medium::onFaultsChanged);
  }

  public void onReroute(ControlMessage.Reroute change) {
    media.forEach(Medium::dropForecasts);
    context.fleet.reroute(change);
  }

  public void onLivePositions(ControlMessage.LivePositions update) {
    context.log.counters.add(Counter.LATE_POSITIONS, update.fromNs() < context.nowNs() ? 1 : 0);
    media.forEach(Medium::dropForecasts);
    context.fleet.onLivePositions(
        update, context.nowNs() - ControlMessage.LivePositions.HISTORY_NS);
  }

  public void onEnd(ControlMessage.End end) {
    durationNs = end.atNs();
    positionsUntilNs = positionsUntilNs < durationNs ? positionsUntilNs : Nanos.NEVER;
    context.setLimit(Math.min(positionsUntilNs, durationNs));
  }

  public void onNodeAdded(NodeSpec node) {
    context.fleet.assignSpare(node);
    context.downUntil(node.address(), Nanos.NEVER);
  }

  public void onFlowStart(Flow flow) {
    reachable.start(flow);
  }

  public void onFlowStop(ControlMessage.FlowStop stop) {
    reachable.stop(stop.flow(), stop.atNs());
  }

  public LinkSnapshot linkSnapshot(int maxLinks) {
    return linkSampler.linkSnapshot(maxLinks);
  }

  public RadioState inspect(int address) {
    return linkSampler.inspect(address);
  }

  /** Traces some flows for a while, and returns the hops that have been recorded so far. */
  public List<Hop> trace(List<Integer> flows) {
    return context.log.tracer.trace(flows, context.nowNs());
  }

  /**
   * Treats a node's daemon as down until a time: the node hears nothing, and its flows send
   * nothing.
   */
  public void downUntil(int address, long timeNs) {
    context.downUntil(address, timeNs);
  }

  /**
   * Whether this node can have sent a message. Only accepted messages may go to {@link #onUplink}.
   */
  public boolean accepts(int address, AirMessage.Uplink message) {
    return switch (message) {
      case AirMessage.Transmit transmit -> {
        Frame frame = transmit.frame();
        boolean toAll =
            frame.to() == Frame.BROADCAST
                && (!frame.carriesData() || (packetCopies && frame.kind() == Frame.Kind.DATA));
        yield frame.from() == address
            && context.fleet.has(address, frame.radio())
            && context.owns(address, frame.radio())
            && (frame.kind() != Frame.Kind.GLOBAL_NEXT_HOP || leavesNextHopToChannel(frame.radio()))
            && (toAll || isAnotherNode(address, frame.to()));
      }
      case AirMessage.Sent sent ->
          context.owns(address)
              && isAnotherNode(address, sent.to())
              && sent.packets() > 0
              && reachable.accepts(address, sent);
      case AirMessage.Point point ->
          context.fleet.has(address, point.radio())
              && media.get(point.radio()) instanceof DirectionalMedium medium
              && point.targets().length == medium.terminalsOf(address).size()
              && Arrays.stream(point.targets())
                  .allMatch(to -> to == AirMessage.NOBODY || isAnotherNode(address, to));
    };
  }

  /** Takes a node's message, which the channel sees at the given time. */
  public void onUplink(int address, AirMessage.Uplink message, long nowNs) {
    switch (message) {
      case AirMessage.Transmit transmit -> {
        long atNs = lateness.offerTimeNs(transmit.atNs(), nowNs);
        context.advanceClock(atNs);
        paths.offer(transmit.frame(), atNs);
      }
      case AirMessage.Sent sent -> reachable.onSent(address, sent, Math.min(sent.atNs(), nowNs));
      case AirMessage.Point point ->
          ((DirectionalMedium) media.get(point.radio()))
              .command(address, point, lateness.commandTimeNs(address, point.effectiveNs()));
    }
  }

  @Override
  public long nextDeadlineNs() {
    long nextNs = context.eventQueue.nextDeadlineNs();
    return batcher == null ? nextNs : Math.min(nextNs, batcher.nextDeadlineNs());
  }

  @Override
  public long positionsUntilNs() {
    return positionsUntilNs;
  }

  @Override
  public void advance(long nowNs) {
    context.advance(nowNs);
    if (batcher != null) {
      batcher.advance(nowNs);
    }
  }

  /** How many tasks wait for their time. */
  public int backlog() {
    return context.eventQueue.size();
  }

  /** Passes every frame from time 0 on to a tap, until the tap is removed. */
  public void addTap(Consumer<Transmission> tap) {
    context.log.taps.add(tap);
  }

  public void removeTap(Consumer<Transmission> tap) {
    context.log.taps.remove(tap);
  }

  /**
   * Adds hops and changes of links to the events. Call this before time starts. All shards have the
   * same links, so only the first reports them.
   */
  public void recordHopsAndLinks() {
    context.log.recordHops();
    if (linkRecorder == null && context.owns(0)) {
      linkRecorder = new LinkRecorder(context, media);
    }
  }

  /** Reports the last events, once the channel has stopped for good. */
  public void finishEvents() {
    heldDataFrames()
        .forEach(frame -> context.events.onHeld(frame.trace(), frame.from(), packetCopies));
    if (linkRecorder != null) {
      linkRecorder.finish();
    }
  }

  /** The link between two nodes at the time that the channel has reached. */
  public Explanation explain(int a, int b) {
    return new LinkExplainer(context, a, b).explain(media, paths);
  }

  public ChannelStats stats(CounterValues socket) {
    Counters counters = context.log.counters;
    Stream<Frame> held = heldDataFrames();
    List<PacketId> copied =
        packetCopies
            ? held.map(frame -> PacketId.of(frame.trace())).distinct().toList()
            : List.of();
    counters.set(Counter.PACKETS_IN_FLIGHT, packetCopies ? copied.size() : held.count());
    counters.set(Counter.NODES_PRESENT, context.fleet.presentAt(context.nowNs()));
    counters.set(Counter.LINKS, media.stream().mapToInt(Medium::lockedLinks).sum());
    CounterSnapshot present = snapshot();
    return new ChannelStats(
        present.counters().combine(socket),
        context.log.dropped(),
        Stream.concat(snapshots.stream(), Stream.of(present)).toList(),
        !context.eventQueue.hasWorkBefore(durationNs),
        CopyStats.ofChannel(copied));
  }

  private CounterSnapshot snapshot() {
    context.log.counters.set(
        Counter.REPOINTINGS,
        media.stream()
            .mapToLong(
                medium ->
                    medium instanceof DirectionalMedium directional ? directional.repointings() : 0)
            .sum());
    return new CounterSnapshot(
        context.log.counters.snapshot(), context.log.copyCounters(), Map.of());
  }

  private Stream<Frame> heldDataFrames() {
    return Stream.concat(context.heldDataFrames(), media.stream().flatMap(Medium::heldDataFrames));
  }

  private boolean leavesNextHopToChannel(int radio) {
    GroundSpec ground = context.config.ground();
    return radio == context.config.network().radio()
        || (ground.hasFallback() && (radio == ground.fallback() || radio == ground.wire()));
  }

  private boolean isAnotherNode(int address, int other) {
    return other != address && other < context.fleet.size();
  }
}
