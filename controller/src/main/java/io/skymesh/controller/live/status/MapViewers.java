package io.skymesh.controller.live.status;

import io.skymesh.core.time.Nanos;
import java.util.HashMap;
import java.util.Map;

/**
 * Knows which open live maps have the run's outcome. The runtime waits for them before it ends the
 * controller.
 */
public final class MapViewers {
  private static final int MAX_VIEWERS = 100;

  /** A map that has not asked for this long has been closed. */
  private static final long TIMEOUT_NS = 5 * Nanos.SECOND;

  private final Map<String, Request> latest = new HashMap<>();

  private record Request(long atNs, int revision) {}

  /** Notes a request of a map, which has the given revision of the outcome. */
  public void onRequest(String viewer, int revision, long nowNs) {
    forgetClosed(nowNs);
    if (latest.size() < MAX_VIEWERS || latest.containsKey(viewer)) {
      latest.put(viewer, new Request(nowNs, revision));
    }
  }

  public boolean allHave(int revision, long nowNs) {
    forgetClosed(nowNs);
    return latest.values().stream().allMatch(request -> request.revision() == revision);
  }

  private void forgetClosed(long nowNs) {
    latest.values().removeIf(request -> nowNs - request.atNs() > TIMEOUT_NS);
  }
}
