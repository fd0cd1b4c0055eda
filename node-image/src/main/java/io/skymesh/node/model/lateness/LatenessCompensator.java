package io.skymesh.node.model.lateness;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.node.model.context.NodeEnvironment;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The edge between a node's models and a host that may be late. Every event passes through here on
 * its way in, and every message on its way out.
 *
 * <pre>
 * channel, kernel, clock  --&gt;  LatenessCompensator  --&gt;  models
 *      observed times                                     modelled times
 * </pre>
 *
 * <ul>
 *   <li>A model handles each event at its modelled time, and the frames that it sends carry that
 *       time. The host's delays therefore do not add up from hop to hop.
 *   <li>Timers, packets of applications and frames from other shards wait at the {@link
 *       LinkUpdateBarrier}, so that the models see events in the order of {@code sim}.
 *   <li>The {@link LatenessMeter} counts the lateness that remains, for the fidelity verdict.
 * </ul>
 */
public final class LatenessCompensator implements NodeEnvironment, StateMachine {
  /** This many packets of applications, and as many frames, can wait at the barrier. */
  private static final int MAX_WAITING = 8_192;

  private final RunConfig config;
  private final int address;
  private final Consumer<AirMessage.Uplink> channel;
  private final Consumer<AirMessage.Downlink> models;
  private final NodeCounters counters;
  private final EventClock clock;
  private final LatenessMeter meter;
  private final EventQueue timers = new EventQueue();
  private final Queue<Long> lowPriorityTimesNs = new PriorityQueue<>(2);
  private final LinkUpdateBarrier barrier = new LinkUpdateBarrier();

  /** Frames from other shards that have overtaken the link update from this node's own shard. */
  private final Deque<AirMessage.Downlink> waitingFrames = new ArrayDeque<>();

  private int waitingAppPackets;

  /**
   * Makes the edge of a node. No timer runs until {@link #runTimersBefore} allows it.
   *
   * @param channel takes the node's messages to the channel
   * @param models takes the channel's messages, each as an event of its own time
   */
  public LatenessCompensator(
      ControlMessage.NodeSetup setup,
      NodeCounters counters,
      Consumer<AirMessage.Uplink> channel,
      Consumer<AirMessage.Downlink> models) {
    config = setup.config();
    address = setup.node().address();
    this.counters = counters;
    this.channel = channel;
    this.models = models;
    clock = new EventClock(setup.fromNs());
    meter = new LatenessMeter(clock, counters);
    timers.limit(-config.network().leadInNs());
  }

  public PacketMeter packetMeter() {
    return meter;
  }

  /** Lets timers run up to a time, and holds back the later ones. */
  public void runTimersBefore(long timeNs) {
    timers.limit(timeNs);
  }

  public boolean hasWorkBefore(long timeNs) {
    return timers.hasWorkBefore(timeNs) || !waitingFrames.isEmpty();
  }

  /** Takes a message from the channel, which the node sees at the given time. */
  public void onDownlink(AirMessage.Downlink message, long seenNs) {
    if (message.dueNs() >= barrier.timeNs()
        && isFromOtherShard(message)
        && waitingFrames.size() < MAX_WAITING) {
      waitingFrames.add(message);
    } else {
      dispatch(message, seenNs);
      dispatchWaitingFrames(seenNs);
    }
  }

  /** Has a task handle an application's packet, unless too many such packets wait already. */
  public void onAppPacket(long timeNs, Runnable task) {
    if (waitingAppPackets == MAX_WAITING) {
      counters.add(Counter.UNREAD_PACKETS, 1);
      return;
    }
    waitingAppPackets++;
    at(
        timeNs,
        _ -> {
          waitingAppPackets--;
          task.run();
        });
  }

  @Override
  public long nextDeadlineNs() {
    long dueNs =
        Math.min(
            timers.nextDeadlineNs(),
            waitingFrames.isEmpty() ? Nanos.NEVER : waitingFrames.getFirst().dueNs());
    return dueNs == Nanos.NEVER || dueNs < barrier.timeNs()
        ? dueNs
        : Math.max(dueNs, barrier.timeNs() + LinkUpdateBarrier.TIMEOUT_NS);
  }

  @Override
  public long nextUrgentNs() {
    long dueNs = nextDeadlineNs();
    Long lowPriorityNs = lowPriorityTimesNs.peek();
    return lowPriorityNs != null && dueNs == lowPriorityNs && waitingFrames.isEmpty()
        ? timers.secondDeadlineNs()
        : dueNs;
  }

  @Override
  public void advance(long nowNs) {
    barrier.liftUpTo(nowNs - LinkUpdateBarrier.TIMEOUT_NS);
    dispatchWaitingFrames(nowNs);
    timers.advance(Math.min(nowNs, barrier.timeNs() - 1));
  }

  @Override
  public long nowNs() {
    return clock.nowNs();
  }

  @Override
  public long eventTimeNs() {
    return clock.eventTimeNs();
  }

  @Override
  public void at(long timeNs, EventQueue.Task task) {
    timers.at(
        timeNs,
        dueNs -> {
          clock.startEvent(dueNs, dueNs);
          task.run(dueNs);
        });
  }

  @Override
  public void atLowPriority(long timeNs, EventQueue.Task task) {
    lowPriorityTimesNs.add(timeNs);
    timers.at(
        timeNs,
        dueNs -> {
          lowPriorityTimesNs.remove();
          clock.startEvent(dueNs, dueNs);
          task.run(dueNs);
        });
  }

  @Override
  public void transmit(int radio, int to, Frame.Kind kind, Trace trace, byte[] bytes) {
    Frame frame = new Frame(radio, address, to, kind, trace, clock.observedNs(), bytes);
    channel.accept(new AirMessage.Transmit(clock.eventTimeNs(), frame));
  }

  @Override
  public void sendToChannel(AirMessage.Uplink message) {
    channel.accept(message);
    if (message instanceof AirMessage.Point command) {
      barrier.onCommand(command);
    }
  }

  private boolean isFromOtherShard(AirMessage.Downlink message) {
    return message instanceof AirMessage.Receive receive
        && config.shardOf(receive.frame().from(), receive.frame().radio())
            != config.shardOf(address);
  }

  private void dispatchWaitingFrames(long seenNs) {
    while (!waitingFrames.isEmpty() && waitingFrames.getFirst().dueNs() < barrier.timeNs()) {
      dispatch(waitingFrames.removeFirst(), seenNs);
    }
  }

  /** The node's own shard sends in order of time, so any later message of it ends the wait. */
  private void dispatch(AirMessage.Downlink message, long seenNs) {
    barrier.liftUpTo(message.dueNs());
    timers.advance(message.dueNs());
    clock.startEvent(message.dueNs(), seenNs);
    if (message instanceof AirMessage.Receive receive) {
      meter.onReceived(receive, seenNs);
    }
    models.accept(message);
  }
}
