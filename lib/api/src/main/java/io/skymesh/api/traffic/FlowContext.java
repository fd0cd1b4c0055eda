package io.skymesh.api.traffic;

import java.util.Random;

/**
 * What a {@link PacketSource} may know about its flow.
 *
 * @param random the only randomness that a source may use. It is seeded by the scenario's seed and
 *     the flow's ends, so flows between other nodes do not change its draws. Flows with the same
 *     ends draw differently, according to their order in the scenario.
 * @param phase a seeded fraction from 0 up to 1. A periodic model delays its first packet by this
 *     share of a period, so that flows do not send in step. A flow that is ordered during a run has
 *     phase 0, so that it starts at once.
 * @param maxPayloadBytes the largest payload that this scenario's network can carry
 */
public record FlowContext(Random random, double phase, int maxPayloadBytes) {}
