package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import org.jspecify.annotations.Nullable;

/**
 * One transmission of a packet that is being traced.
 *
 * @param number how many hops the packet took before this one
 * @param header the frame up to its IP packet
 * @param fate why the frame was lost, or null if it arrived
 */
public record Hop(
    int flow,
    long sentNs,
    int number,
    int from,
    int to,
    long startNs,
    byte[] header,
    @Nullable DropReason fate) {}
