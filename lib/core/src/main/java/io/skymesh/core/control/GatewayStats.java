package io.skymesh.core.control;

import org.jspecify.annotations.Nullable;

/**
 * What one end of a gateway has counted.
 *
 * @param closed connections that ended cleanly
 * @param taken bytes read from the applications at this end
 * @param written bytes written to the applications at this end
 * @param gaps segments that a mode without retransmission gave up waiting for
 * @param firstNs when the first bytes were written, or 0 if none were
 * @param lastNs when the last bytes were written, or 0 if none were
 * @param endedNs when an incoming stream last ended, or 0 if none has
 */
public record GatewayStats(
    int gateway,
    boolean atFrom,
    long opened,
    long closed,
    long failed,
    long taken,
    long written,
    long gaps,
    long firstNs,
    long lastNs,
    long endedNs,
    @Nullable String lastFailure) {}
