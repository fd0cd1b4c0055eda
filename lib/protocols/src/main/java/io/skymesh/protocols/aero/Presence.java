package io.skymesh.protocols.aero;

import org.jspecify.annotations.Nullable;

/**
 * What every AeroNP header says of the node that transmits it.
 *
 * @param congestion it asks to be spared the priorities below this
 * @param holdNs how long it may be silent and still count as a neighbour
 * @param updateNs the time of the newest ground-station update that it has whole; 0 for none
 * @param motion null in a basic header
 */
record Presence(int congestion, long holdNs, long updateNs, @Nullable Motion motion) {}
