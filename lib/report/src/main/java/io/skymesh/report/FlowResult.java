package io.skymesh.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One flow: of the scenario's {@code traffic}, or all that {@code apps} sent between two nodes. The
 * counts of packets cover the whole run, and everything else leaves out the warm-up. A report of
 * the first release has null from {@code id} on.
 *
 * @param id the flow's number in the event files and in the API
 * @param dropped the count of each reason that occurred
 * @param outageStartS when the longest outage began
 * @param deadSinceS for a flow that went dead, when it sent the first packet after its last arrival
 */
public record FlowResult(
    String from,
    String to,
    String kind,
    long sent,
    long reachable,
    long delivered,
    double meanHops,
    double meanDelayMs,
    @Nullable Integer id,
    @Nullable Long inFlight,
    @Nullable Map<String, Long> dropped,
    @Nullable Double deliveryRatio,
    @Nullable Double throughputBps,
    @Nullable Double p50DelayMs,
    @Nullable Double p95DelayMs,
    @Nullable Double p99DelayMs,
    @Nullable Double jitterMs,
    @Nullable Double reorderedRatio,
    @Nullable Double longestOutageS,
    @Nullable Double outageStartS,
    @Nullable Double deadSinceS) {
  /** Whether the flow has a mean number of hops and a mean delay. */
  public boolean hasDeliveries() {
    return meanHops > 0;
  }
}
