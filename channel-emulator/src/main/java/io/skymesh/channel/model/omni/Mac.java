package io.skymesh.channel.model.omni;

import io.skymesh.core.air.Frame;

/** Decides when the frames of an omni radio go on the air. */
interface Mac {
  /** Takes a frame that its sender offered at the given time. */
  void offer(Frame frame, long atNs);

  /** How many frames wait at a node. */
  int waiting(int node);

  /** The packets that it holds, but for those that tasks on the agenda do. */
  default long packetsHeld() {
    return 0;
  }
}
