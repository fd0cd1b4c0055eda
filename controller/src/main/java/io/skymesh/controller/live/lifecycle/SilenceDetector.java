package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.StallDetector;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.SilentInterval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Detects roles that are still connected but send no heartbeats, and nodes that cannot reach the
 * emulator. A machine that dies or loses its link does not close its connections. Without this
 * check, the packets that are lost then would be reported as drops of the model.
 */
public final class SilenceDetector {
  /** How long a heartbeat may be overdue. */
  private static final long GRACE_NS = 5 * Nanos.SECOND;

  /**
   * A node counts as cut off only after this long. That leaves time to notice that the emulator
   * itself is silent, or for nodes to reach an emulator that has come back.
   */
  private static final long SETTLE_NS = 2 * Nanos.SECOND;

  /**
   * Beyond this many silent spans, a role's new spans are merged into its last one, so that a
   * flapping link cannot fill the memory.
   */
  private static final int MAX_SPANS_PER_ROLE = 20;

  private final RoleRegistry roles;
  private final TimeController time;
  private final long durationNs;
  private final Map<Registration, Span> open = new LinkedHashMap<>();
  private final Map<Registration, List<SilentInterval>> ended = new LinkedHashMap<>();
  private final StallDetector stalls = new StallDetector();
  private long listeningSinceNs = Long.MIN_VALUE;
  private int heartbeatS = ReportInterval.of(ReportInterval.WAITING_REPORT_S).renewS();

  private record Span(String cause, long sinceNs, double fromS) {}

  public SilenceDetector(RoleRegistry roles, TimeController time, long durationNs) {
    this.roles = roles;
    this.time = time;
    this.durationNs = durationNs;
  }

  /**
   * Records that time has started, and the longest interval between a role's heartbeats from now
   * on.
   */
  void onStart(int seconds, long nowNs) {
    heartbeatS = seconds;
    listeningSinceNs = nowNs;
  }

  public void tick(long nowNs) {
    if (stalls.tick(nowNs)) {
      listeningSinceNs = nowNs;
    }

    roles.shards().forEach(shard -> check(shard, false, nowNs));
    // No node can reach an emulator that is down, so in that case only the emulator is reported.
    boolean emulatorUp =
        roles.shards().stream().allMatch(shard -> shard.listening() != null && !isSilent(shard));
    roles.nodes().forEach(node -> check(node, emulatorUp, nowNs));
  }

  /** Returns whether a role was found silent and has sent nothing since. */
  public boolean isSilent(Registration registration, long nowNs) {
    return isSilent(registration) && nowNs - registration.lastHeardNs() > GRACE_NS;
  }

  private boolean isSilent(Registration registration) {
    Span span = open.get(registration);
    return span != null && span.cause.equals(SilentInterval.SILENT);
  }

  /** Returns the roles that are silent or cut off now. */
  public Set<Registration> registrations() {
    return open.keySet();
  }

  /** Returns the silent spans that have not ended. */
  public List<SilentInterval> current() {
    return open.entrySet().stream()
        .map(
            entry ->
                new SilentInterval(
                    roles.name(entry.getKey()),
                    entry.getValue().cause,
                    entry.getValue().fromS,
                    null))
        .toList();
  }

  /** Returns every silent span since time started. */
  public List<SilentInterval> all() {
    return time.started()
        ? Stream.concat(ended.values().stream().flatMap(List::stream), current().stream()).toList()
        : List.of();
  }

  /** Returns the length of the longest current silence, or 0 if there is none. */
  public long longestNs(long nowNs) {
    return open.values().stream().mapToLong(span -> nowNs - span.sinceNs).max().orElse(0);
  }

  private void check(Registration registration, boolean emulatorUp, long nowNs) {
    Span before = open.get(registration);
    long limitNs = heartbeatS * Nanos.SECOND + GRACE_NS;
    long heardNs =
        isSilent(registration)
            ? registration.lastHeardNs()
            : Math.max(registration.lastHeardNs(), listeningSinceNs);
    if (!emulatorUp && registration.cutOffSinceNs() != Nanos.NEVER) {
      registration.setCutOffSinceNs(nowNs);
    }
    String cause =
        registration.connection() == null
            ? null
            : nowNs - heardNs > limitNs
                ? SilentInterval.SILENT
                : registration.cutOffSinceNs() != Nanos.NEVER
                        && nowNs - registration.cutOffSinceNs() > SETTLE_NS
                    ? SilentInterval.CUT_OFF
                    : null;
    if (cause == null && before != null) {
      close(registration, before, nowNs);
    } else if (cause != null && before != null) {
      if (!cause.equals(before.cause)) {
        close(registration, before, nowNs);
        open.put(registration, new Span(cause, before.sinceNs, scenarioS(nowNs)));
      }
    } else if (cause != null) {
      // A node reports a cut-off only after its timeout, and its last answered keep-alive came one
      // heartbeat before that timeout began.
      long sinceNs =
          cause.equals(SilentInterval.SILENT)
              ? registration.lastHeardNs()
              : registration.cutOffSinceNs()
                  - (ControlMessage.EmulatorReach.TIMEOUT_S + heartbeatS) * Nanos.SECOND;
      open.put(registration, new Span(cause, sinceNs, scenarioS(sinceNs)));
    }
  }

  private void close(Registration registration, Span span, long nowNs) {
    open.remove(registration);
    if (time.started()) {
      List<SilentInterval> spans = ended.computeIfAbsent(registration, _ -> new ArrayList<>());
      double fromS = spans.size() == MAX_SPANS_PER_ROLE ? spans.removeLast().fromS() : span.fromS;
      spans.add(new SilentInterval(roles.name(registration), span.cause, fromS, scenarioS(nowNs)));
    }
  }

  private double scenarioS(long clockNs) {
    return Math.round(Math.clamp(time.timeNs(clockNs), 0, durationNs) / 1e6) / 1e3;
  }
}
