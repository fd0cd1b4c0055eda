package io.skymesh.net.clock;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.net.socket.Endpoint;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leads elastic time in one shard of the emulator. All messages to nodes pass through this class.
 * The clock's limit moves only in {@link #flush}, because only then is all the work known that a
 * burst of input has caused.
 */
public final class ClockLeader implements RoleClock {
  /**
   * After a hold of this length the grants are sent again, because a datagram may have been lost.
   */
  private static final long RETRANSMIT_NS = 200 * Nanos.MILLISECOND;

  private final WallClock wall;
  private final Sender outlet;
  private final Consumer<ControlMessage> controller;
  private final ElasticTime time;
  private final Tolerances tolerances;
  private final Followers followers;
  private final PeerShards peers;
  private final boolean defersReports;
  private @Nullable StateMachine machine;
  private long pauseNs = Nanos.NEVER;
  private long readingClockNs;

  /** When the current hold began, or when the grants were last sent again during it. */
  private long heldSinceClockNs;

  private long heldAtNs;

  /** Sends a message to a socket. */
  @FunctionalInterface
  public interface Sender {
    void send(int address, AirMessage message, Endpoint to);
  }

  /**
   * Creates a clock that stands still until the first {@link #flush}.
   *
   * @param defersReports whether position reports may wait for their receiver's next timer
   */
  public ClockLeader(
      ControlMessage.ChannelSetup setup,
      long fromNs,
      boolean defersReports,
      WallClock wall,
      Sender outlet,
      Consumer<ControlMessage> controller) {
    this.wall = wall;
    this.outlet = outlet;
    this.controller = controller;
    this.defersReports = defersReports;
    readingClockNs = wall.clockNs();
    heldSinceClockNs = readingClockNs;
    time = new ElasticTime(fromNs, readingClockNs, setup.config().durationNs());
    tolerances = new Tolerances(setup.config().network());
    followers = new Followers(setup.keys().length);
    peers = new PeerShards(setup.shard(), setup.config().shards(), fromNs);
  }

  @Override
  public long nowNs() {
    long stoppedNs = time.advance(wall.clockNs());
    tolerances.onAdvance(time.timeNs(), stoppedNs);
    return time.timeNs();
  }

  @Override
  public void arm(StateMachine driven) {
    machine = driven;
  }

  @Override
  public void halt() {
    machine = null;
  }

  public void onPace(ControlMessage.Pace pace) {
    tolerances.setUrgent(pace.toleranceNs());
    pauseNs = pace.pauseNs();
    peers.locate(pace.shards());
  }

  /** Makes the clock wait for the work of a node, whose daemon is at the given socket. */
  public void attach(int address, Endpoint endpoint) {
    followers.attach(address, endpoint, time.timeNs());
  }

  /** Holds the clock before a new daemon's first timers, until that daemon attaches. */
  public void await(int address, long fromNs) {
    followers.await(address, fromNs - ClockFollower.HEADROOM_NS);
  }

  /** Stops the clock from waiting for a node. */
  public void detach(int address) {
    followers.detach(address);
  }

  /** Queues a message until {@link #flush}. Returns false if the node is not attached. */
  public boolean send(int address, AirMessage.Downlink message) {
    Follower follower = followers.of(address);
    if (follower == null) {
      return false;
    }
    if (defersReports && Follower.reportIn(message) != null) {
      follower.defer(address, message);
    } else {
      follower.queue(address, message);
      followers.markDue(follower);
    }
    return true;
  }

  /**
   * Records a frame that a node transmits. Another shard may have woken the node at a later time,
   * in which case this shard catches up.
   */
  public void onTransmit(AirMessage.Transmit transmit) {
    if (peers.exist()) {
      time.catchUp(Math.min(transmit.atNs(), nowNs() + tolerances.relaxedNs()));
    }
    if (AppFlow.isId(transmit.frame().trace().flow())) {
      tolerances.onAppFrame(transmit.frame().trace().sentNs(), time.timeNs());
    }
  }

  public void onDone(int address, AirMessage.Done done) {
    Follower follower = followers.of(address);
    if (follower != null) {
      follower.onDone(done);
      if (done.asks()) {
        follower.expect(nowNs());
        followers.markDue(follower);
      }
      followers.refresh(follower);
    }
    if (done.apps()) {
      tolerances.onApps(nowNs());
    }
  }

  /** Handles another shard's bound. Returns false if the sender is not a shard. */
  public boolean onBound(int shard, AirMessage.Bound bound, Endpoint sender) {
    boolean known = peers.onBound(shard, bound, sender);
    if (known) {
      tolerances.onAppsUntil(bound.appsUntilNs(), nowNs());
      time.catchUp(bound.timeNs());
    }
    return known;
  }

  /**
   * Moves the clock's limit, sends the queued messages and the grants that are due, and schedules
   * the next wake-up.
   */
  public void flush() {
    StateMachine driven = machine;
    if (driven == null) {
      return;
    }
    long timeNs = nowNs();
    long clockNs = time.clockNs();
    retransmitIfStuck(timeNs, clockNs);
    followers.wake(timeNs);
    // The next time reading counts as work, so that time does not run on while this process is
    // stalled.
    long ownAnyNs = Math.min(timeNs + ControlMessage.TimeReading.GAP_NS, driven.positionsUntilNs());
    long ownLimitNs =
        Math.min(
            followers.limitNs(tolerances), tolerances.limitNs(driven.nextDeadlineNs(), ownAnyNs));
    time.limit(Math.min(ownLimitNs, peers.limitNs()), pauseNs);
    followers.grant(time, tolerances, peers.stepNs(tolerances), outlet);

    boolean reading = clockNs >= readingClockNs;
    if (reading) {
      readingClockNs = clockNs + ControlMessage.TimeReading.GAP_NS;
      controller.accept(
          new ControlMessage.TimeReading(
              timeNs,
              clockNs,
              time.heldNs(),
              tolerances.appsSeen(),
              tolerances.heldWithAppsNs(),
              followers.holder(timeNs, tolerances)));
    }
    long nextBoundNs = peers.sendBounds(timeNs, ownLimitNs, tolerances, reading, outlet);
    long nextNs = Math.min(Math.min(driven.nextDeadlineNs(), followers.nextWakeNs()), nextBoundNs);
    wall.wakeAt(
        nextNs <= time.limitNs()
            ? Math.min(clockNs + Math.max(nextNs, timeNs) - timeNs, readingClockNs)
            : readingClockNs);
  }

  private void retransmitIfStuck(long timeNs, long clockNs) {
    if (timeNs != heldAtNs || !time.isHeld()) {
      heldAtNs = timeNs;
      heldSinceClockNs = clockNs;
    } else if (clockNs - heldSinceClockNs >= RETRANSMIT_NS) {
      heldSinceClockNs = clockNs;
      followers.retransmit(timeNs, tolerances);
    }
  }
}
