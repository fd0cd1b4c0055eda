package io.skymesh.channel.model.directional;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.ErrorModel;
import io.skymesh.channel.model.medium.Ingress;
import io.skymesh.channel.model.medium.Medium;
import io.skymesh.channel.model.medium.Transmitter;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.events.LinkEvent;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.FieldOfRegard;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A radio whose terminals carry frames only while locked to each other.
 *
 * <pre>
 *        both ends commanded      path clear, slewing over, acquisition time passed
 * idle -----------------------> beam ---------------------------------------------> locked
 *                                 ^------ out of reach or regard, or in weather - ------'
 * </pre>
 *
 * <p>Beams are checked each {@link #TICK_NS}, and a lock that will not last until the next check
 * ends at its exact instant. Every frame is also checked against the geometry of its own.
 */
public final class DirectionalMedium implements Medium {
  private static final long TICK_NS = 100 * Nanos.MILLISECOND;

  private final ChannelContext context;
  private final Ingress ingress;
  private final int index;
  private final RadioSpec radio;
  private final RadioSpec.Steering steering;
  private final ErrorModel errorModel;
  private final Terminal[][] terminals;
  private final List<Beam> beams = new ArrayList<>();
  private final int[] linksVersions;
  private final BitSet notificationPending = new BitSet();
  private final LockedLinkGraph linkGraph;
  private long repointings;
  private LockListener lockListener = (_, _, _, _) -> {};

  /** The instants before the next check at which some lock ends. */
  private final Set<Long> breaksNs = new HashSet<>();

  /** Learns of each beam that locks or unlocks. */
  @FunctionalInterface
  public interface LockListener {
    void onChange(int a, int b, long timeNs, LinkEvent.Reason reason);
  }

  public DirectionalMedium(
      ChannelContext context,
      Ingress ingress,
      int index,
      RadioSpec radio,
      RadioSpec.Steering steering) {
    this.context = context;
    this.ingress = ingress;
    this.index = index;
    this.radio = radio;
    this.steering = steering;
    errorModel = new ErrorModel(context, index, radio);
    linksVersions = new int[context.fleet.size()];
    terminals = new Terminal[context.fleet.size()][];
    for (int node = 0; node < terminals.length; node++) {
      terminals[node] = new Terminal[context.fleet.terminals(node, index, radio)];
      for (int i = 0; i < terminals[node].length; i++) {
        Gimbal gimbal = new Gimbal(context.fleet, node, steering.slewDegPerS());
        terminals[node][i] =
            new Terminal(
                node,
                gimbal,
                new Transmitter(context, radio.queueFrames(), radio::airNs, this::launch),
                ingress);
      }
    }
    linkGraph = new LockedLinkGraph(terminals.length, this::lockedPeers);
    context.eventQueue.at(
        Math.max(Math.ceilDiv(context.nowNs(), TICK_NS), 0) * TICK_NS, this::tick);
  }

  @Override
  public RadioSpec radio() {
    return radio;
  }

  @Override
  public int index() {
    return index;
  }

  public void setLockListener(LockListener listener) {
    lockListener = listener;
  }

  /** How often a terminal has been turned to a new target since the first epoch. */
  public long repointings() {
    return repointings;
  }

  public List<Terminal> terminalsOf(int node) {
    return List.of(terminals[node]);
  }

  /** The owner's terminal that is commanded to point at a peer, or null if it has none. */
  public @Nullable Terminal aimedAt(int owner, int peer) {
    for (Terminal terminal : terminals[owner]) {
      if (terminal.gimbal.target() == peer) {
        return terminal;
      }
    }
    return null;
  }

  /** Takes a node's command, which takes effect at the given time. */
  public void command(int node, AirMessage.Point point, long effectiveNs) {
    context.eventQueue.at(effectiveNs, timeNs -> point(node, point.targets(), timeNs));
    if (context.owns(node) && point.linksVersion() != linksVersions[node]) {
      notifyLinks(node, context.nowNs());
    }
  }

  @Override
  public void offer(Frame frame, long stampNs) {
    int next =
        frame.kind() == Frame.Kind.GLOBAL_NEXT_HOP
            ? linkGraph.nextHop(frame.from(), frame.to())
            : AirMessage.NOBODY;
    if (next != AirMessage.NOBODY) {
      offer(frame.withNextHop(next), stampNs);
      return;
    }
    if (frame.to() == Frame.BROADCAST) {
      broadcast(frame, stampNs);
      return;
    }
    for (Terminal terminal : terminals[frame.from()]) {
      if (terminal.locked() && terminal.gimbal.target() == frame.to()) {
        terminal.port.offer(frame, stampNs);
        return;
      }
    }
    ingress.returnToSender(frame, stampNs);
  }

  /** Sends one copy on each locked terminal. A broadcast has no next hop, so it is not returned. */
  private void broadcast(Frame frame, long stampNs) {
    boolean sent = false;
    for (Terminal terminal : terminals[frame.from()]) {
      if (terminal.locked()) {
        terminal.port.offer(frame.addressedTo(terminal.gimbal.target()), stampNs);
        sent = true;
      }
    }
    if (!sent && frame.carriesData()) {
      context.log.unsent(frame, stampNs, DropReason.NO_LINK);
    }
  }

  @Override
  public boolean linked(int a, int b, long timeNs) {
    Terminal terminal = aimedAt(a, b);
    return terminal != null && terminal.locked() && isClear(a, b, timeNs);
  }

  @Override
  public void forEachCandidate(int node, long timeNs, IntConsumer visitor) {
    for (Terminal terminal : terminals[node]) {
      if (terminal.locked()) {
        visitor.accept(terminal.gimbal.target());
      }
    }
  }

  @Override
  public Optional<Boolean> joins(int a, int b, long timeNs) {
    if (linkGraph.areDisconnected(a, b)) {
      return Optional.of(false);
    }
    // Any of these can block a link that is still locked.
    boolean mayBeBlocked =
        timeNs < context.nowNs()
            || breaksNs.contains(timeNs)
            || !context.faults.isEmpty()
            || !context.config.weather().isEmpty()
            || steering.fieldOfRegard() != null
            || context.fleet.reroutes() > 0;
    return mayBeBlocked ? Optional.empty() : Optional.of(true);
  }

  @Override
  public int lockedLinks() {
    return (int) beams.stream().filter(beam -> beam.locked).count();
  }

  @Override
  public List<Integer> waiting(int node) {
    return Stream.of(terminals[node]).map(terminal -> terminal.transmitter.waiting()).toList();
  }

  /** Whether a node could turn a terminal far enough to see another. Both must be present. */
  boolean inRegard(int node, int other, long timeNs) {
    FieldOfRegard field = steering.fieldOfRegard();
    Attitude.Look look = field == null ? null : look(node, other, timeNs);
    return field == null || look == null || field.contains(look);
  }

  /** Where one node sees another; null if either is absent or they are at one point. */
  public Attitude.@Nullable Look look(int node, int other, long timeNs) {
    Attitude attitude = context.fleet.trajectory(node).attitudeAt(timeNs);
    Fix from = context.fleet.fixAt(node, timeNs);
    Fix to = context.fleet.fixAt(other, timeNs);
    if (attitude == null || from == null || to == null || from.distanceM(to) == 0) {
      return null;
    }
    return attitude.look(to.ecef().minus(from.ecef()));
  }

  private boolean isClear(int a, int b, long timeNs) {
    return obstacle(a, b, timeNs) == null;
  }

  private LinkEvent.@Nullable Reason obstacle(int a, int b, long timeNs) {
    Fix from = context.fleet.fixAt(a, timeNs);
    Fix to = context.fleet.fixAt(b, timeNs);
    if (from == null || to == null) {
      return LinkEvent.Reason.NODE_DOWN;
    }
    DropReason cause = radio.reach().obstacle(from, to);
    cause = cause != null ? cause : context.faults.obstacle(index, a, b, timeNs);
    cause = cause != null ? cause : context.faults.obstacle(index, b, a, timeNs);
    if (cause != null) {
      return LinkEvent.Reason.of(cause);
    }
    if (context.weatherBetween(a < b ? from : to, a < b ? to : from, timeNs) >= 0) {
      return LinkEvent.Reason.WEATHER;
    }
    return inRegard(a, b, timeNs) && inRegard(b, a, timeNs)
        ? null
        : LinkEvent.Reason.FIELD_OF_REGARD;
  }

  private void point(int node, int[] targets, long timeNs) {
    for (int i = 0; i < targets.length; i++) {
      Terminal terminal = terminals[node][i];
      Beam beam = terminal.beam;
      if (terminal.gimbal.target() == targets[i]) {
        continue;
      }
      if (beam != null) {
        // A terminal that is turned away from a link which fails at this instant is not the cause.
        unlock(
            beam,
            timeNs,
            Objects.requireNonNullElse(
                obstacle(beam.a.node, beam.b.node, timeNs), LinkEvent.Reason.REPOINTED));
        beam.a.beam = null;
        beam.b.beam = null;
      }
      terminal.gimbal.turnTo(targets[i], timeNs);
      repointings += timeNs > 0 && targets[i] != AirMessage.NOBODY ? 1 : 0;
      // The node waits for the outcome of its command, so it is told even if no link changes.
      notifyLinks(node, timeNs);
    }
    for (Terminal terminal : terminals[node]) {
      int target = terminal.gimbal.target();
      Terminal back =
          terminal.beam != null || target == AirMessage.NOBODY ? null : aimedAt(target, node);
      if (back != null && back.beam == null) {
        Beam beam = new Beam(terminal, back);
        terminal.beam = beam;
        back.beam = beam;
        beams.add(beam);
        updateLock(beam, timeNs);
      }
    }
  }

  private void tick(long timeNs) {
    breaksNs.clear();
    beams.removeIf(beam -> !beam.isCurrent());
    beams.forEach(beam -> updateLock(beam, timeNs));
    context.eventQueue.at(timeNs + TICK_NS, this::tick);
  }

  private void updateLock(Beam beam, long timeNs) {
    if (!beam.isCurrent()) {
      return;
    }
    LinkEvent.Reason obstacle = obstacle(beam.a.node, beam.b.node, timeNs);
    if (obstacle != null) {
      unlock(beam, timeNs, obstacle);
      return;
    }
    Fix a = Objects.requireNonNull(context.fleet.fixAt(beam.a.node, timeNs));
    Fix b = Objects.requireNonNull(context.fleet.fixAt(beam.b.node, timeNs));
    beam.a.gimbal.track(a, b);
    beam.b.gimbal.track(b, a);
    if (beam.readyNs == Nanos.NEVER) {
      long settledNs = Math.max(beam.a.gimbal.settledNs(), beam.b.gimbal.settledNs());
      beam.readyNs = Math.max(timeNs, settledNs) + steering.acquisitionNs();
      if (beam.readyNs > timeNs) {
        context.eventQueue.at(beam.readyNs, readyNs -> updateLock(beam, readyNs));
      }
    }
    if (!beam.locked && beam.readyNs <= timeNs) {
      beam.locked = true;
      lockListener.onChange(beam.a.node, beam.b.node, timeNs, LinkEvent.Reason.LOCKED);
      linkGraph.onLinksChanged();
      for (Terminal end : List.of(beam.a, beam.b)) {
        end.port.openAt(timeNs);
        notifyLinks(end.node, timeNs);
      }
    }
    if (beam.locked && !isClear(beam.a.node, beam.b.node, timeNs + TICK_NS)) {
      long breakNs = breakNs(beam, timeNs);
      breaksNs.add(breakNs);
      context.eventQueue.at(breakNs, brokenNs -> updateLock(beam, brokenNs));
    }
  }

  /**
   * Finds by bisection the first instant at which a beam is blocked, within one tick of a time at
   * which it is clear.
   */
  private long breakNs(Beam beam, long fromNs) {
    long clearNs = fromNs;
    long blockedNs = fromNs + TICK_NS;
    while (blockedNs - clearNs > 1) {
      long middleNs = clearNs + (blockedNs - clearNs) / 2;
      if (isClear(beam.a.node, beam.b.node, middleNs)) {
        clearNs = middleNs;
      } else {
        blockedNs = middleNs;
      }
    }
    return blockedNs;
  }

  private void unlock(Beam beam, long timeNs, LinkEvent.Reason reason) {
    beam.readyNs = Nanos.NEVER;
    if (beam.locked) {
      beam.locked = false;
      lockListener.onChange(beam.a.node, beam.b.node, timeNs, reason);
      linkGraph.onLinksChanged();
      for (Terminal end : List.of(beam.a, beam.b)) {
        notifyLinks(end.node, timeNs);
        end.transmitter.withdraw().forEach(frame -> ingress.returnToSender(frame, timeNs));
      }
    }
  }

  private void launch(Frame frame, long startNs, long endNs) {
    if (isClear(frame.from(), frame.to(), startNs)) {
      Fix from = Objects.requireNonNull(context.fleet.fixAt(frame.from(), startNs));
      Fix to = Objects.requireNonNull(context.fleet.fixAt(frame.to(), startNs));
      context.log.begin(frame, startNs, endNs);
      errorModel.carry(frame, frame.to(), from.distanceM(to), Float.NaN, startNs, endNs);
      context.log.end();
      return;
    }
    ingress.returnToSender(frame, startNs);
  }

  private int[] lockedPeers(int node) {
    int[] peers = new int[terminals[node].length];
    int count = 0;
    for (Terminal terminal : terminals[node]) {
      if (terminal.locked()) {
        peers[count++] = terminal.gimbal.target();
      }
    }
    return Arrays.copyOf(peers, count);
  }

  /** Tells a node its links once, after everything else that happens at this instant. */
  private void notifyLinks(int node, long timeNs) {
    if (notificationPending.get(node) || !context.owns(node)) {
      return;
    }
    notificationPending.set(node);
    context.eventQueue.at(
        timeNs,
        dueNs -> {
          notificationPending.clear(node);

          context.send(
              node, new AirMessage.Links(dueNs, index, lockedPeers(node), ++linksVersions[node]));
        });
  }
}
