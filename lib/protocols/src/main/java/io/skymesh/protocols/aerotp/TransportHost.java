package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import java.util.Random;

/** What AeroTP needs of its node. None of these methods may call back into AeroTP. */
public interface TransportHost {
  int address();

  long nowNs();

  /** The longest segment of a stream, its header included. */
  int segmentBytes();

  Random random();

  void schedule(long delayNs, Runnable task);

  /**
   * Segments that differ in {@code spread} take different next hops, where routing offers several.
   */
  void send(int peer, int dscp, byte[] segment, int spread);

  /** The network layer's back pressure. */
  boolean isCongested(int peer, int dscp);

  void count(String name);

  /**
   * The far end of a connection that a peer has opened. It may use the connection once this has
   * returned.
   */
  Application accept(Gateway gateway, Connection connection);

  void onFailure(Gateway gateway, String cause);
}
