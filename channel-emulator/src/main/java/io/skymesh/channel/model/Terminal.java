package io.skymesh.channel.model;

import org.jspecify.annotations.Nullable;

/** One directional terminal of one node. */
final class Terminal {
  final int node;
  final Gimbal gimbal;
  final Transmitter transmitter;

  /** Set while the terminal it points at points back. */
  @Nullable Beam beam;

  Terminal(int node, Gimbal gimbal, Transmitter transmitter) {
    this.node = node;
    this.gimbal = gimbal;
    this.transmitter = transmitter;
  }

  boolean locked() {
    return beam != null && beam.locked;
  }
}
