package io.skymesh.net.clock;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Decides how late work may get before the clock is held for it. It also adds up the holds that
 * real applications could have noticed.
 */
final class Tolerances {
  /**
   * The tolerance for work that is done well ahead, such as position reports and topology plans. It
   * stays under the 10 ms at which a frame counts as late.
   */
  private static final long RELAXED_NS = 7 * Nanos.MILLISECOND;

  /**
   * A hold distorts what applications measure, so the first hold during their traffic is put off
   * for this long.
   */
  private static final long FIRST_WITH_APPS_NS = 50 * Nanos.MILLISECOND;

  /**
   * A topology plan is made at least 15% of an epoch ahead, so no tolerance may exceed a tenth of
   * an epoch.
   */
  private static final int PARTS_OF_EPOCH = 10;

  /**
   * Applications count as having traffic in the mesh for this long after each of their packets or
   * hops.
   */
  private static final long APPS_LINGER_NS = 2 * Nanos.SECOND;

  /**
   * A packet that appears within this time after a long hold is taken to have waited through the
   * hold.
   */
  private static final long JUST_AFTER_NS = 20 * Nanos.MILLISECOND;

  /**
   * Gaps are at least {@link #APPS_LINGER_NS} apart, so this many reach back over half an hour or
   * more.
   */
  private static final int MAX_GAPS = 1_000;

  private final long maxNs;

  /**
   * The time held during each gap in the applications' traffic, by the start of the gap. These
   * holds have not been counted against applications yet.
   */
  private final NavigableMap<Long, Long> heldInGapsNs = new TreeMap<>();

  private long urgentNs;
  private boolean appsSeen;
  private long appsUntilNs = Long.MIN_VALUE;
  private boolean withApps;
  private long heldWithAppsNs;

  /** The time and the length of the latest hold during which applications had no traffic. */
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
   * Records a hop of an application's packet. A router may have buffered the packet through gaps in
   * the traffic, so the holds in those gaps count too. The frames of a scenario's own transfers
   * look the same, so frames are ignored until a real application has been seen.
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

  /** Records that the clock has reached a time, and for how long it has just been held there. */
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

  /**
   * Returns the time at which the clock must hold, given the oldest urgent work and the oldest work
   * of any kind.
   */
  long limitNs(long urgentWorkNs, long anyWorkNs) {
    return Math.min(after(urgentWorkNs, urgentNs()), after(anyWorkNs, relaxedNs()));
  }

  private static long after(long workNs, long toleranceNs) {
    return Math.min(workNs, Nanos.NEVER - toleranceNs) + toleranceNs;
  }
}
