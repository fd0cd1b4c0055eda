package io.skymesh.channel.model.directional;

import io.skymesh.channel.model.medium.Ingress;
import io.skymesh.channel.model.medium.Transmitter;
import io.skymesh.core.air.AirMessage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One directional terminal of one node. */
public final class Terminal {
  final int node;
  public final Gimbal gimbal;
  final Transmitter transmitter;
  final Ingress.Port port;

  /** Null unless the peer's terminal points back at this one. */
  public @Nullable Beam beam;

  /** The other end of the beam while that is locked, and otherwise nobody. */
  int lockedPeer = AirMessage.NOBODY;

  Terminal(
      int node, Gimbal gimbal, Function<Terminal, Transmitter> newTransmitter, Ingress ingress) {
    this.node = node;
    this.gimbal = gimbal;
    transmitter = newTransmitter.apply(this);
    port = ingress.portOf(transmitter);
  }

  public boolean locked() {
    return lockedPeer != AirMessage.NOBODY;
  }
}
