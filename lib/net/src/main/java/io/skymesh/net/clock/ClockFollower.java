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
  private final Outlet outlet;

  /** By shard. */
  private final @Nullable Answer[] answers;

  /** The shard that is told of timers. */
  private final int home;

  private final List<Member> members = new ArrayList<>();
  private final MinTree next = new MinTree();
  private final MinTree urgent = new MinTree();
  private final MinTree briefed = new MinTree();
  private final Deque<Unstamped> unstamped = new ArrayDeque<>();
  private AirMessage.@Nullable Grant latest;

  /** The latest whose messages have all come. Only that lets timers run, as they may read those. */
  private AirMessage.@Nullable Grant complete;

  private long reachedNs = BEFORE_ALL_NS;
  private boolean apps;
  private int sent;

  /** Sends a message to a shard, the way that a node's frames take. */
  @FunctionalInterface
  public interface Outlet {
    void send(int address, AirMessage.Done done, int shard);
  }

  /** Input from outside the run, with the latest time at which it can have come. */
  private record Unstamped(Member member, LongConsumer task, long latestNs) {}

  /** What one shard has granted, and has been told. */
  private static final class Answer {
    int address;
    AirMessage.Grant grant;
    int messagesToCome;
    AirMessage.@Nullable Done told;

    Answer(AirMessage.Grant grant) {
      this.grant = grant;
    }
  }

  public ClockFollower(int shards, int home, LongSupplier wallNs, Outlet outlet) {
    answers = new Answer[shards];
    this.home = home;
    this.wallNs = wallNs;
    this.outlet = outlet;
  }

  /**
   * Gives a daemon its clock. Until that is armed, time holds short of the daemon's first timers.
   *
   * @param turn has the daemon do what is due, and arm its clock
   */
  public RoleClock join(long fromNs, Runnable turn) {
    Member member = new Member(members.size(), turn);
    members.add(member);
    briefed.set(member.index, fromNs - HEADROOM_NS);
    return member;
  }

  public void onGrant(int shard, int address, AirMessage.Grant grant) {
    Answer answer = answers[shard];
    if (answer == null) {
      answer = new Answer(grant);
      answers[shard] = answer;
    } else if (grant.number() - answer.grant.number() <= 0) {
      return;
    }
    answer.address = address;
    answer.grant = grant;
    answer.messagesToCome = grant.messages();
    latest = grant;
    if (grant.messages() == 0) {
      takeUp(grant);
    }
  }

  private void takeUp(AirMessage.Grant grant) {
    long beforeNs = reachedNs;
    complete = grant;
    long nowNs = nowNs();
    while (!unstamped.isEmpty()) {
      Unstamped input = unstamped.removeFirst();
      input.task.accept(Math.clamp(input.latestNs, beforeNs, nowNs));
      next.set(input.member.index, nowNs);
    }
  }

  /**
   * Counts a message that follows a grant, once its daemon has taken it.
   *
   * @return true if it shows that a grant is missing, without which its lateness is not known
   */
  public boolean onDownlink(int shard) {
    Answer answer = answers[shard];
    if (answer == null) {
      return false;
    }
    if (--answer.messagesToCome == 0) {
      takeUp(answer.grant);
    }
    return answer.messagesToCome == -1;
  }

  /** Forgets the grants of a shard that has restarted. */
  public void forget(int shard) {
    answers[shard] = null;
  }

  /** Has the next answer sent even if nothing has changed, as the last may have been lost. */
  public void repeat() {
    Answer answer = answers[home];
    if (answer != null) {
      answer.told = null;
    }
  }

  /** Runs the timers that are due, for a bounded time. */
  public void runTimers() {
    if (complete != null) {
      long nowNs = nowNs();
      for (int left = members.size(); left > 0 && next.min() <= nowNs; left--) {
        members.get(next.indexOfMin()).turn.run();
      }
    }
  }

  /** Tells each shard what has changed. That must follow the frames which the work has made. */
  public void answer() {
    for (int shard = 0; shard < answers.length; shard++) {
      Answer answer = answers[shard];
      if (answer != null) {
        answer(shard, answer);
      }
    }
  }

  private void answer(int shard, Answer answer) {
    int grant = answer.grant.number() - (answer.messagesToCome > 0 ? 1 : 0);
    AirMessage.Done done =
        shard == home
            ? new AirMessage.Done(
                sent + 1,
                grant,
                next.min(),
                urgent.min(),
                briefed.min(),
                apps,
                !unstamped.isEmpty())
            : new AirMessage.Done(
                sent + 1, grant, Nanos.NEVER, Nanos.NEVER, Nanos.NEVER, false, false);
    AirMessage.Done told = answer.told;
    if (told == null
        || done.apps()
        || told.asks() != done.asks()
        || told.grant() != grant
        || told.nextNs() != done.nextNs()
        || told.urgentNs() != done.urgentNs()
        || told.briefedUntilNs() != done.briefedUntilNs()) {
      sent++;
      apps &= shard != home;
      answer.told = done;
      outlet.send(answer.address, done, shard);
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
      if (latestNs <= grant.untilNs() && unstamped.isEmpty()) {
        task.accept(nowNs());
      } else {
        unstamped.add(new Unstamped(this, task, latestNs));
      }
    }

    @Override
    public void arm(StateMachine machine) {
      next.set(index, machine.nextDeadlineNs());
      urgent.set(index, machine.nextUrgentNs());
      briefed.set(index, machine.briefedUntilNs());
    }

    @Override
    public void halt() {
      next.set(index, Nanos.NEVER);
      urgent.set(index, Nanos.NEVER);
      briefed.set(index, Nanos.NEVER);
    }
  }
}
