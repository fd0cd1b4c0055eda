package io.skymesh.report.figures;

import io.skymesh.core.DropReason;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.GroundResult;
import io.skymesh.report.packets.FlowStats;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What was measured for one selection of packets, from which the figures are computed. A number is
 * NaN if there was nothing to measure.
 *
 * @param counters the counts of packets, and for all flows together also those of frames
 * @param named the protocols' own counters
 * @param ground that of all aircraft in the selection's span; null without a ground network or
 *     fallback
 * @param flowEnds the ids of the nodes that are an end of a flow that sent anything
 */
public record Measurement(
    CounterValues counters,
    Map<DropReason, Long> dropped,
    Map<String, Long> named,
    FlowStats traffic,
    double throughputBps,
    double longestOutageS,
    double goodputBps,
    List<GatewayResult> gateways,
    double slowdown,
    @Nullable GroundResult ground,
    Set<String> flowEnds,
    GroupSums groups) {}
