package io.skymesh.controller.live;

import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.controller.report.Silence;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportPace;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Notices roles that are connected but out of touch. A machine that dies or loses its link closes
 * no connection, and the model would take what is then lost for its own drops.
 */
final class SilenceDetector {
  /** How long a heartbeat may be overdue. */
  private static final long GRACE_NS = 5 * Nanos.SECOND;

  /** Time to notice that the emulator is silent, or for nodes to reach one that is back. */
  private static final long SETTLE_NS = 2 * Nanos.SECOND;

  /**
   * Past this many, a role's spans are joined, so that a link that flaps cannot fill the memory.
   */
  private static final int MAX_SPANS_PER_ROLE = 20;

  private final Roster roster;
  private final Timekeeper time;
  private final long durationNs;
  private final Map<Seat, Span> open = new LinkedHashMap<>();
  private final Map<Seat, List<Silence>> ended = new LinkedHashMap<>();
  private long tickedNs = Nanos.NEVER;
  private long listeningSinceNs = Long.MIN_VALUE;
  private int heartbeatS = ReportPace.of(ReportPace.WAITING_REPORT_S).renewS();

  private record Span(String cause, long sinceNs, double fromS) {}

  SilenceDetector(Roster roster, Timekeeper time, long durationNs) {
    this.roster = roster;
    this.time = time;
    this.durationNs = durationNs;
  }

  /** Time has been set, and from now on no role's heartbeats are further apart than this. */
  void onStart(int seconds, long nowNs) {
    heartbeatS = seconds;
    listeningSinceNs = nowNs;
  }

  void tick(long nowNs) {
    if (tickedNs == Nanos.NEVER || nowNs - tickedNs > Timekeeper.STALL_NS) {
      listeningSinceNs = nowNs;
    }
    tickedNs = nowNs;
    roster.shards().forEach(shard -> check(shard, false, nowNs));
    // While the emulator itself is missing, no node can reach it, and it alone is named.
    boolean emulatorUp =
        roster.shards().stream().allMatch(shard -> shard.listening != null && !isSilent(shard));
    roster.nodes().forEach(node -> check(node, emulatorUp, nowNs));
  }

  /** Whether a role has been found silent, and has not been heard from or replaced since. */
  boolean isSilent(Seat seat, long nowNs) {
    return isSilent(seat) && nowNs - seat.heardNs > GRACE_NS;
  }

  private boolean isSilent(Seat seat) {
    Span span = open.get(seat);
    return span != null && span.cause.equals(Silence.SILENT);
  }

  /** The roles that are out of touch now. */
  Set<Seat> seats() {
    return open.keySet();
  }

  /** Those spans that have not ended. */
  List<Silence> current() {
    return open.entrySet().stream()
        .map(
            entry ->
                new Silence(
                    roster.name(entry.getKey()),
                    entry.getValue().cause,
                    entry.getValue().fromS,
                    null))
        .toList();
  }

  /** Every span since time 0 was set. */
  List<Silence> all() {
    return time.started()
        ? Stream.concat(ended.values().stream().flatMap(List::stream), current().stream()).toList()
        : List.of();
  }

  /** For how long a role has been out of touch; 0 if none is. */
  long longestNs(long nowNs) {
    return open.values().stream().mapToLong(span -> nowNs - span.sinceNs).max().orElse(0);
  }

  private void check(Seat seat, boolean emulatorUp, long nowNs) {
    Span before = open.get(seat);
    long limitNs = heartbeatS * Nanos.SECOND + GRACE_NS;
    long heardNs = isSilent(seat) ? seat.heardNs : Math.max(seat.heardNs, listeningSinceNs);
    if (!emulatorUp && seat.cutOffNs != Nanos.NEVER) {
      seat.cutOffNs = nowNs;
    }
    String cause =
        seat.peer == null
            ? null
            : nowNs - heardNs > limitNs
                ? Silence.SILENT
                : seat.cutOffNs != Nanos.NEVER && nowNs - seat.cutOffNs > SETTLE_NS
                    ? Silence.CUT_OFF
                    : null;
    if (cause == null && before != null) {
      close(seat, before, nowNs);
    } else if (cause != null && before != null) {
      if (!cause.equals(before.cause)) {
        close(seat, before, nowNs);
        open.put(seat, new Span(cause, before.sinceNs, scenarioS(nowNs)));
      }
    } else if (cause != null) {
      // The last keep-alive that was answered came a heartbeat before the first that was not.
      long sinceNs =
          cause.equals(Silence.SILENT)
              ? seat.heardNs
              : seat.cutOffNs
                  - (ControlMessage.EmulatorReach.TIMEOUT_S + heartbeatS) * Nanos.SECOND;
      open.put(seat, new Span(cause, sinceNs, scenarioS(sinceNs)));
    }
  }

  private void close(Seat seat, Span span, long nowNs) {
    open.remove(seat);
    if (time.started()) {
      List<Silence> spans = ended.computeIfAbsent(seat, _ -> new ArrayList<>());
      double fromS = spans.size() == MAX_SPANS_PER_ROLE ? spans.removeLast().fromS() : span.fromS;
      spans.add(new Silence(roster.name(seat), span.cause, fromS, scenarioS(nowNs)));
    }
  }

  private double scenarioS(long clockNs) {
    return Math.round(Math.clamp(time.timeNs(clockNs), 0, durationNs) / 1e6) / 1e3;
  }
}
