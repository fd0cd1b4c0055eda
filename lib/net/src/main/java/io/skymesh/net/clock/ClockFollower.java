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
 * Elastic time for the daemons behind one socket. They set no alarm: the emulator knows their next
 * timer, and sends a grant when that is due. Until its first grant, this sends nothing.
 */
public final class ClockFollower {
  /** The time until the first grant. */
  private static final long BEFORE_ALL_NS = Long.MIN_VALUE / 2;

  /** More than any tolerance, so that no frame comes for a daemon that has not started. */
  static final long HEADROOM_NS = 100 * Nanos.MILLISECOND;

  private final LongSupplier wallNs;
  private final Sender sender;

  /** By shard. */
  private final @Nullable ShardState[] shardStates;

  /** The shard that is told of timers. */
  private final int homeShard;

  private final List<Member> members = new ArrayList<>();
  private final MinTree nextDeadlines = new MinTree();
  private final MinTree urgentDeadlines = new MinTree();
  private final MinTree trajectoryEnds = new MinTree();
  private final Deque<PendingInput> pendingInputs = new ArrayDeque<>();
  private AirMessage.@Nullable Grant latest;

  /** The latest whose messages have all come. Only that lets timers run, as they may read those. */
  private AirMessage.@Nullable Grant complete;

  private long reachedNs = BEFORE_ALL_NS;
  private boolean apps;
  private int sent;

  /** Sends a message to a shard, the way that a node's frames take. */
  @FunctionalInterface
  public interface Sender {
    void send(int address, AirMessage.Done done, int shard);
  }

  /** Input from outside the run, with the latest time at which it can have come. */
  private record PendingInput(Member member, LongConsumer task, long latestNs) {}

  /** What one shard has granted, and has been told. */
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
   * Gives a daemon its clock. Until that is armed, time holds short of the daemon's first timers.
   *
   * @param turn has the daemon do what is due, and arm its clock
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
   * Counts a message that follows a grant, once its daemon has taken it.
   *
   * @return true if it shows that a grant is missing, without which its lateness is not known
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

  /** Has the next answer sent even if nothing has changed, as the last may have been lost. */
  public void repeat() {
    ShardState state = shardStates[homeShard];
    if (state != null) {
      state.lastDone = null;
    }
  }

  /** Runs the timers that are due, for a bounded time. */
  public void runTimers() {
    if (complete != null) {
      long nowNs = nowNs();
      for (int left = members.size(); left > 0 && nextDeadlines.min() <= nowNs; left--) {
        members.get(nextDeadlines.indexOfMin()).turn.run();
      }
    }
  }

  /** Tells each shard what has changed. That must follow the frames which the work has made. */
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
        || lastDone.briefedUntilNs() != done.briefedUntilNs()) {
      sent++;
      apps &= shard != homeShard;
      state.lastDone = done;
      sender.send(state.address, done, shard);
    }
  }

  /** The time, if it has not been held since the latest grant. */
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
      trajectoryEnds.set(index, machine.briefedUntilNs());
    }

    @Override
    public void halt() {
      nextDeadlines.set(index, Nanos.NEVER);
      urgentDeadlines.set(index, Nanos.NEVER);
      trajectoryEnds.set(index, Nanos.NEVER);
    }
  }
}
