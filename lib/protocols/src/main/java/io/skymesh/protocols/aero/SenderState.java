package io.skymesh.protocols.aero;

import org.jspecify.annotations.Nullable;

/**
 * What every AeroNP header says of the node that transmits it.
 *
 * @param congestion the node asks not to be sent packets with a priority below this
 * @param holdNs how long the node may be silent and still count as a neighbour
 * @param updateNs the time of the newest ground-station update that the node has in full; 0 for
 *     none
 * @param motion null in a basic header
 */
record SenderState(int congestion, long holdNs, long updateNs, @Nullable Motion motion) {}
