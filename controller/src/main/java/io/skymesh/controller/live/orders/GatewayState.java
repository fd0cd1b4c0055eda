package io.skymesh.controller.live.orders;

import org.jspecify.annotations.Nullable;

/**
 * A gateway with real sockets, as the API shows it.
 *
 * @param state {@code opening}, {@code listening}, {@code failed} or {@code closed}
 * @param resets how many connection resets have been reported; each end reports at most one a
 *     second
 * @param lastFailure why the gateway failed, or else why a connection was last reset
 */
public record GatewayState(
    int id,
    String from,
    String to,
    String protocol,
    String mode,
    String listen,
    String target,
    String state,
    int resets,
    @Nullable String lastFailure) {}
