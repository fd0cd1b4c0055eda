package io.skymesh.net.clock;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Endpoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the emulator knows of the outstanding work at one socket, which one or more daemons share.
 * Work is urgent if a frame would be delayed by its lateness.
 */
final class Follower {
  final int index;
  final Endpoint endpoint;

  /** A node at the socket, to which grants are addressed. */
  final int address;

  /** How many nodes are attached at the socket. */
  int nodes;

  /** Whether the next flush must send a grant to this socket. */
  boolean due;

  private final List<Addressed> outbox = new ArrayList<>();
  private final List<Addressed> reports = new ArrayList<>();
  private final Deque<Work> granted = new ArrayDeque<>();
  private AirMessage.@Nullable Done last;
  private int grants;

  /** The times of the oldest work that the next grant will cover. */
  private long queuedUrgentNs = Nanos.NEVER;

  private long queuedAnyNs = Nanos.NEVER;

  /** The times of the oldest work in all grants that have not been answered. */
  private long grantedUrgentNs = Nanos.NEVER;

  private long grantedAnyNs = Nanos.NEVER;

  private record Addressed(int address, AirMessage.Downlink message) {}

  private record Work(int grant, long grantNs, long urgentNs, long anyNs) {}

  Follower(int index, Endpoint endpoint, int address) {
    this.index = index;
    this.endpoint = endpoint;
    this.address = address;
  }

  /** Returns the time of the oldest urgent work that is not known to be done. */
  long urgentNs() {
    return Math.min(
        Math.min(queuedUrgentNs, grantedUrgentNs), last == null ? Nanos.NEVER : last.urgentNs());
  }

  /** Returns the time of the oldest work of any kind that is not known to be done. */
  long anyNs() {
    return Math.min(
        Math.min(queuedAnyNs, grantedAnyNs),
        last == null ? Nanos.NEVER : Math.min(last.nextNs(), last.positionsUntilNs()));
  }

  /**
   * Returns when the next timer needs a grant. No new grant is needed if one that covers the timer
   * is already on its way.
   */
  long wakeNs() {
    return last == null || due || (!granted.isEmpty() && granted.getLast().grantNs >= last.nextNs())
        ? Nanos.NEVER
        : last.nextNs();
  }

  void queue(int node, AirMessage.Downlink message) {
    outbox.add(new Addressed(node, message));
    Frame report = reportIn(message);
    if (report != null) {
      expect(Math.max(message.dueNs(), report.offeredNs()));
    } else {
      expect(message.dueNs());
      queuedUrgentNs = Math.min(queuedUrgentNs, message.dueNs());
    }
  }

  /** Holds a position report back until a timer is due, because only timers read such reports. */
  void defer(int node, AirMessage.Downlink report) {
    reports.add(new Addressed(node, report));
  }

  /** Makes the clock wait at the given time until the next grant has been answered. */
  void expect(long timeNs) {
    queuedAnyNs = Math.min(queuedAnyNs, timeNs);
  }

  void onDone(AirMessage.Done done) {
    if (last != null && done.number() - last.number() <= 0) {
      return;
    }
    last = done;
    while (!granted.isEmpty() && granted.getFirst().grant - done.grant() <= 0) {
      granted.removeFirst();
    }
    grantedUrgentNs = Nanos.NEVER;
    grantedAnyNs = Nanos.NEVER;
    for (Work work : granted) {
      grantedUrgentNs = Math.min(grantedUrgentNs, work.urgentNs);
      grantedAnyNs = Math.min(grantedAnyNs, work.anyNs);
    }
  }

  /**
   * Sends a grant, followed by the queued messages.
   *
   * @param jumpNs how far the clock may yet jump past its limit, to catch up with another shard
   */
  void grant(ElasticTime time, Tolerances tolerances, long jumpNs, ClockLeader.Sender outlet) {
    long timeNs = time.timeNs();
    long untilNs = Math.min(time.limitNs(), timeNs + tolerances.urgentNs());
    boolean withReports = !reports.isEmpty() && (last == null || last.nextNs() <= untilNs);
    if (withReports) {
      expect(timeNs);
    }
    int messages = outbox.size() + (withReports ? reports.size() : 0);
    // Work from older grants sets no limit for this grant, because those grants may be answered
    // first.
    long limitNs =
        Math.clamp(tolerances.limitNs(queuedUrgentNs, queuedAnyNs), timeNs, Nanos.NEVER - jumpNs)
            + jumpNs;
    outlet.send(
        address,
        new AirMessage.Grant(++grants, messages, timeNs, time.clockNs(), untilNs, limitNs),
        endpoint);
    if (withReports) {
      for (Addressed report : reports) {
        // The report was held back on purpose, so its lateness counts only from now.
        Frame frame = Objects.requireNonNull(reportIn(report.message)).offeredAt(timeNs);
        outlet.send(
            report.address,
            report.message instanceof AirMessage.GroupReceive group
                ? new AirMessage.GroupReceive(group.dueNs(), frame, group.receivers())
                : new AirMessage.Receive(report.message.dueNs(), frame),
            endpoint);
      }
      reports.clear();
    }
    for (Addressed each : outbox) {
      outlet.send(each.address, each.message, endpoint);
    }
    outbox.clear();
    granted.add(new Work(grants, timeNs, queuedUrgentNs, queuedAnyNs));
    grantedUrgentNs = Math.min(grantedUrgentNs, queuedUrgentNs);
    grantedAnyNs = Math.min(grantedAnyNs, queuedAnyNs);
    queuedUrgentNs = Nanos.NEVER;
    queuedAnyNs = Nanos.NEVER;
    due = false;
  }

  /** The position report that a message holds, or null. */
  static @Nullable Frame reportIn(AirMessage.Downlink message) {
    if (message instanceof AirMessage.GroupReceive group) {
      return group.frame();
    }
    return message instanceof AirMessage.Receive receive
            && receive.frame().kind() == Frame.Kind.POSITION
        ? receive.frame()
        : null;
  }
}
