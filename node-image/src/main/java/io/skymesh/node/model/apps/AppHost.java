package io.skymesh.node.model.apps;

/**
 * The daemon's services to a node with real applications. They must not call back into the node.
 */
public interface AppHost {
  /** Hands an IP packet to the TUN, or a frame to a radio's TAP. False if the kernel refuses it. */
  boolean write(int radio, byte[] bytes);

  /** Asks the oracle to follow a node; {@code NodeMachine.onFollowed} brings the answer. */
  void follow(int address);
}
