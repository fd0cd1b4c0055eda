package io.skymesh.api.traffic;

/**
 * One packet that a flow sends.
 *
 * @param offsetNs when the packet is sent, counted from the start of the flow
 * @param payloadBytes the UDP payload, from 1 to {@link FlowContext#maxPayloadBytes}
 */
public record Departure(long offsetNs, int payloadBytes) {}
