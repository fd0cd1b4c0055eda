package io.skymesh.net.clock;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.time.MinTree;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows elastic time for all the daemons that share one socket. These daemons schedule no
 * wake-ups of their own. The emulator knows their next timer, and sends a grant when that timer is
 * due. A follower sends nothing before its first grant.
 */
public final class ClockFollower {
  /** The clock shows this time until the first grant arrives. */
  private static final long BEFORE_ALL_NS = Long.MIN_VALUE / 2;

  /**
   * Time is held this far before a new daemon's start. The margin exceeds every tolerance, so no
   * frame comes for a daemon that has not started.
   */
  static final long HEADROOM_NS = 100 * Nanos.MILLISECOND;

  private final LongSupplier wallNs;
  private final Sender sender;

  /** The state of each shard, which is null until that shard's first grant. */
  private final @Nullable ShardState[] shardStates;

  /** Only this shard is told about the daemons' timers. */
  private final int homeShard;

  private final List<Member> members = new ArrayList<>();
  private final MinTree nextDeadlines = new MinTree();
  private final MinTree urgentDeadlines = new MinTree();
  private final MinTree trajectoryEnds = new MinTree();
  private final Deque<PendingInput> pendingInputs = new ArrayDeque<>();
  private AirMessage.@Nullable Grant latest;

  /**
   * The latest grant whose messages have all arrived. Only such a grant lets timers run, because a
   * timer may depend on those messages.
   */
  private AirMessage.@Nullable Grant complete;

  private long reachedNs = BEFORE_ALL_NS;
  private boolean apps;
  private int sent;

  /**
   * Sends a message to a shard by the same path as the node's frames, so that it cannot overtake
   * them.
   */
  @FunctionalInterface
  public interface Sender {
    void send(int address, AirMessage.Done done, int shard);
  }

  /**
   * Input from outside the run that waits for a timestamp, with the latest time at which it can
   * have arrived.
   */
  private record PendingInput(Member member, LongConsumer task, long latestNs) {}

  /** The latest grant from one shard, and the latest answer to that shard. */
  private static final class ShardState {
    int address;
    AirMessage.Grant grant;
    int pendingMessages;
    AirMessage.@Nullable Done lastDone;

    ShardState(AirMessage.Grant grant) {
      this.grant = grant;
    }
  }

  public ClockFollower(int shards, int homeShard, LongSupplier wallNs, Sender sender) {
    shardStates = new ShardState[shards];
    this.homeShard = homeShard;
    this.wallNs = wallNs;
    this.sender = sender;
  }

  /**
   * Returns the clock for a new daemon. Until the daemon arms that clock, time is held before the
   * daemon's first timers.
   *
   * @param turn makes the daemon do the work that is due and arm its clock
   */
  public RoleClock join(long fromNs, Runnable turn) {
    Member member = new Member(members.size(), turn);
    members.add(member);
    trajectoryEnds.set(member.index, fromNs - HEADROOM_NS);
    return member;
  }

  public void onGrant(int shard, int address, AirMessage.Grant grant) {
    ShardState state = shardStates[shard];
    if (state == null) {
      state = new ShardState(grant);
      shardStates[shard] = state;
    } else if (grant.number() - state.grant.number() <= 0) {
      return;
    }
    state.address = address;
    state.grant = grant;
    state.pendingMessages = grant.messages();
    latest = grant;
    if (grant.messages() == 0) {
      applyGrant(grant);
    }
  }

  private void applyGrant(AirMessage.Grant grant) {
    long beforeNs = reachedNs;
    complete = grant;
    long nowNs = nowNs();
    while (!pendingInputs.isEmpty()) {
      PendingInput input = pendingInputs.removeFirst();
      input.task.accept(Math.clamp(input.latestNs, beforeNs, nowNs));
      nextDeadlines.set(input.member.index, nowNs);
    }
  }

  /**
   * Counts a message that follows a grant. Call this after the daemon has handled the message.
   *
   * @return true if the message shows that a grant was lost, in which case its lateness is unknown
   */
  public boolean onDownlink(int shard) {
    ShardState state = shardStates[shard];
    if (state == null) {
      return false;
    }
    if (--state.pendingMessages == 0) {
      applyGrant(state.grant);
    }
    return state.pendingMessages == -1;
  }

  /** Forgets the grants of a shard that has restarted. */
  public void forget(int shard) {
    shardStates[shard] = null;
  }

  /**
   * Makes the next answer go out even if nothing has changed, because the last one may have been
   * lost.
   */
  public void repeat() {
    ShardState state = shardStates[homeShard];
    if (state != null) {
      state.lastDone = null;
    }
  }

  /** Runs the timers that are due. One call does a bounded amount of work. */
  public void runTimers() {
    if (complete != null) {
      long nowNs = nowNs();
      for (int left = members.size(); left > 0 && nextDeadlines.min() <= nowNs; left--) {
        members.get(nextDeadlines.indexOfMin()).turn.run();
      }
    }
  }

  /**
   * Tells each shard what has changed. Call this only after sending the frames that the work
   * produced, because the answer lets time move on.
   */
  public void answer() {
    for (int shard = 0; shard < shardStates.length; shard++) {
      ShardState state = shardStates[shard];
      if (state != null) {
        answer(shard, state);
      }
    }
  }

  private void answer(int shard, ShardState state) {
    int grant = state.grant.number() - (state.pendingMessages > 0 ? 1 : 0);
    AirMessage.Done done =
        shard == homeShard
            ? new AirMessage.Done(
                sent + 1,
                grant,
                nextDeadlines.min(),
                urgentDeadlines.min(),
                trajectoryEnds.min(),
                apps,
                !pendingInputs.isEmpty())
            : new AirMessage.Done(
                sent + 1, grant, Nanos.NEVER, Nanos.NEVER, Nanos.NEVER, false, false);
    AirMessage.Done lastDone = state.lastDone;
    if (lastDone == null
        || done.apps()
        || lastDone.asks() != done.asks()
        || lastDone.grant() != grant
        || lastDone.nextNs() != done.nextNs()
        || lastDone.urgentNs() != done.urgentNs()
        || lastDone.positionsUntilNs() != done.positionsUntilNs()) {
      sent++;
      apps &= shard != homeShard;
      state.lastDone = done;
      sender.send(state.address, done, shard);
    }
  }

  /** Returns what the time would be if it had not been held since the given grant. */
  private long unheldNs(AirMessage.Grant grant) {
    return grant.timeNs() + Math.max(wallNs.getAsLong() - grant.clockNs(), 0);
  }

  private long nowNs() {
    AirMessage.Grant grant = complete;
    if (grant != null && reachedNs < grant.untilNs()) {
      reachedNs = Math.max(reachedNs, Math.min(unheldNs(grant), grant.untilNs()));
    }
    return reachedNs;
  }

  private final class Member implements RoleClock {
    final int index;
    final Runnable turn;

    Member(int index, Runnable turn) {
      this.index = index;
      this.turn = turn;
    }

    @Override
    public long nowNs() {
      return ClockFollower.this.nowNs();
    }

    @Override
    public long observedNs() {
      AirMessage.Grant grant = latest;
      return grant == null ? reachedNs : Math.min(unheldNs(grant), grant.limitNs());
    }

    @Override
    public void stamp(boolean traffic, LongConsumer task) {
      AirMessage.Grant grant = complete;
      if (grant == null) {
        task.accept(reachedNs);
        return;
      }
      apps |= traffic;
      long latestNs = unheldNs(grant);
      if (latestNs <= grant.untilNs() && pendingInputs.isEmpty()) {
        task.accept(nowNs());
      } else {
        pendingInputs.add(new PendingInput(this, task, latestNs));
      }
    }

    @Override
    public void arm(StateMachine machine) {
      nextDeadlines.set(index, machine.nextDeadlineNs());
      urgentDeadlines.set(index, machine.nextUrgentNs());
      trajectoryEnds.set(index, machine.positionsUntilNs());
    }

    @Override
    public void halt() {
      nextDeadlines.set(index, Nanos.NEVER);
      urgentDeadlines.set(index, Nanos.NEVER);
      trajectoryEnds.set(index, Nanos.NEVER);
    }
  }
}
