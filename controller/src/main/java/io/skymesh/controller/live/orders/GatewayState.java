package io.skymesh.controller.live.orders;

import org.jspecify.annotations.Nullable;

/**
 * A gateway with real sockets, as the API shows it.
 *
 * @param state {@code opening}, {@code listening}, {@code failed} or {@code closed}
 * @param lastFailure why it failed, or else why a connection was last reset
 * @param resets how many resets have been told of, which is at most one a second from each end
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
