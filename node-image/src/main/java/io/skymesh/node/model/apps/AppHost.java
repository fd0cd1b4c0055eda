package io.skymesh.node.model.apps;

/**
 * The daemon's services to a node with real applications. They must not call back into the node.
 */
public interface AppHost {
  /**
   * Hands an IP packet to a TUN, or a frame to a TAP. False if the kernel refuses it.
   *
   * @param device the index of a radio, or {@link TerminalLinks#deviceOf} a terminal
   */
  boolean write(int device, byte[] bytes);

  /** Gives a terminal's interface a carrier and a peer, or takes both away for {@code NOBODY}. */
  void setPeer(int device, int peer);

  /** Asks the oracle to follow a node; {@code NodeMachine.onFollowed} brings the answer. */
  void follow(int address);
}
