package io.skymesh.net.clock;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How late work may get before the clock holds for it, and what holds have cost applications. */
final class Tolerances {
  /** For position reports and plans, which are made well ahead. A frame is late at 10 ms. */
  private static final long RELAXED_NS = 7 * Nanos.MILLISECOND;

  /** A hold falsifies what applications see, so the first is put off for as long as this. */
  private static final long FIRST_WITH_APPS_NS = 50 * Nanos.MILLISECOND;

  /** A plan is made at least 15% of an epoch ahead, and so must not be later than this share. */
  private static final int PARTS_OF_EPOCH = 10;

  /** Applications count as having traffic in the mesh for so long after each packet or hop. */
  private static final long APPS_LINGER_NS = 2 * Nanos.SECOND;

  /** A packet that turns up so soon after a long hold has waited through it. */
  private static final long JUST_AFTER_NS = 20 * Nanos.MILLISECOND;

  /** Each gap follows a linger, so these reach back over half an hour or more. */
  private static final int MAX_GAPS = 1_000;

  private final long maxNs;

  /** The holds in each gap of applications' traffic that have not been counted, by its start. */
  private final NavigableMap<Long, Long> heldInGapsNs = new TreeMap<>();

  private long urgentNs;
  private boolean appsSeen;
  private long appsUntilNs = Long.MIN_VALUE;
  private boolean withApps;
  private long heldWithAppsNs;

  /** The latest hold without applications: where it was, and for how long. */
  private long lastHoldAtNs = Long.MIN_VALUE;

  private long lastHoldNs;

  Tolerances(NetworkSpec network) {
    NetworkSpec.Topology topology = network.topology();
    maxNs = topology == null ? Nanos.NEVER : topology.intervalNs() / PARTS_OF_EPOCH;
  }

  void setUrgent(long toleranceNs) {
    urgentNs = toleranceNs;
  }

  long urgentNs() {
    return withApps ? relaxedNs() : Math.min(urgentNs, maxNs);
  }

  long relaxedNs() {
    return Math.min(withApps && heldWithAppsNs == 0 ? FIRST_WITH_APPS_NS : RELAXED_NS, maxNs);
  }

  boolean appsSeen() {
    return appsSeen;
  }

  long appsUntilNs() {
    return appsUntilNs;
  }

  long heldWithAppsNs() {
    return heldWithAppsNs;
  }

  /** Notes that a real application has sent something. */
  void onApps(long timeNs) {
    onAppsUntil(timeNs + APPS_LINGER_NS, timeNs);
  }

  /**
   * Notes a hop of an application's packet, which a router may have kept through gaps in the
   * traffic. A scenario's own transfers look the same.
   */
  void onAppFrame(long sentNs, long timeNs) {
    if (appsSeen) {
      onApps(timeNs);
      Map<Long, Long> waitedThrough = heldInGapsNs.tailMap(sentNs, false);
      waitedThrough.values().forEach(heldNs -> heldWithAppsNs += heldNs);
      waitedThrough.clear();
    }
  }

  void onAppsUntil(long untilNs, long timeNs) {
    if (untilNs > Math.max(appsUntilNs, timeNs)) {
      if (lastHoldNs > RELAXED_NS && timeNs <= lastHoldAtNs + JUST_AFTER_NS) {
        heldWithAppsNs += lastHoldNs;
        heldInGapsNs.computeIfPresent(appsUntilNs, (_, heldNs) -> heldNs - lastHoldNs);
        lastHoldNs = 0;
      }
      appsSeen = true;
      withApps = true;
      appsUntilNs = untilNs;
    }
  }

  /** Notes that the clock has got to a time, and has just been held there for so long. */
  void onAdvance(long timeNs, long heldNs) {
    withApps = timeNs < appsUntilNs;
    if (appsSeen && !withApps && heldNs > 0) {
      heldInGapsNs.merge(appsUntilNs, heldNs, Long::sum);
      if (heldInGapsNs.size() > MAX_GAPS) {
        heldInGapsNs.pollFirstEntry();
      }
    }
    if (withApps) {
      heldWithAppsNs += heldNs;
    } else if (heldNs > 0 && timeNs == lastHoldAtNs) {
      lastHoldNs += heldNs;
    } else if (heldNs > 0 && (lastHoldNs <= RELAXED_NS || timeNs > lastHoldAtNs + JUST_AFTER_NS)) {
      lastHoldAtNs = timeNs;
      lastHoldNs = heldNs;
    }
  }

  /** The time at which the clock holds for some urgent and some relaxed work. */
  long limitNs(long urgentWorkNs, long anyWorkNs) {
    return Math.min(after(urgentWorkNs, urgentNs()), after(anyWorkNs, relaxedNs()));
  }

  private static long after(long workNs, long toleranceNs) {
    return Math.min(workNs, Nanos.NEVER - toleranceNs) + toleranceNs;
  }
}
