package io.skymesh.node.model.apps;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.node.model.context.NodeContext;
import java.util.Arrays;

/** The peers of a node's terminals, each of which is an interface under external routing. */
public final class TerminalLinks {
  static final int NO_DEVICE = -1;

  private final RunConfig config;
  private final AppHost host;
  private final int[] peers;

  TerminalLinks(NodeContext context, AppHost host) {
    config = context.config;
    this.host = host;
    peers = new int[count(config, context.node)];
    Arrays.fill(peers, AirMessage.NOBODY);
  }

  /** How many of a node's interfaces are terminals. */
  public static int count(RunConfig config, NodeSpec node) {
    return config.network().external() && config.network().topology() != null
        ? node.terminals(config.network().radio(), config.dataRadio())
        : 0;
  }

  /** The devices of terminals are numbered after those of the radios. */
  public static int deviceOf(RunConfig config, int terminal) {
    return config.radios().size() + terminal;
  }

  boolean isTerminal(int device) {
    return device >= deviceOf(config, 0);
  }

  int peerOf(int device) {
    return peers[device - deviceOf(config, 0)];
  }

  /** The device that is locked to a peer, or {@link #NO_DEVICE}. */
  int deviceTo(int peer) {
    int terminal = indexOf(peers, peer);
    return terminal < 0 ? NO_DEVICE : deviceOf(config, terminal);
  }

  /**
   * Follows a change of the locks.
   *
   * @param targets where the node has told each of its terminals to point
   */
  void onLinks(int[] locked, int[] targets) {
    for (int terminal = 0; terminal < peers.length; terminal++) {
      if (peers[terminal] != AirMessage.NOBODY && indexOf(locked, peers[terminal]) < 0) {
        set(terminal, AirMessage.NOBODY);
      }
    }
    for (int peer : locked) {
      if (indexOf(peers, peer) < 0) {
        int planned = indexOf(targets, peer);
        // After a lost command or a restart, the plan may not be what the terminals do.
        set(
            planned >= 0 && peers[planned] == AirMessage.NOBODY
                ? planned
                : indexOf(peers, AirMessage.NOBODY),
            peer);
      }
    }
  }

  private void set(int terminal, int peer) {
    if (terminal >= 0) {
      peers[terminal] = peer;
      host.setPeer(deviceOf(config, terminal), peer);
    }
  }

  private static int indexOf(int[] addresses, int wanted) {
    for (int i = 0; i < addresses.length; i++) {
      if (addresses[i] == wanted) {
        return i;
      }
    }
    return -1;
  }
}
