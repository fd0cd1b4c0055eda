package io.skymesh.core.scenario;

import java.util.Locale;

/**
 * A service that AeroTP carries between two nodes. Connections start at {@code from}.
 *
 * @param id what segments call it by
 * @param rateBps the most that it sends in each direction, over all its connections
 * @param strength parity segments for every 16 of data, or {@link #ADAPTIVE}
 * @param reorderNs how long a mode without retransmission waits for a segment that is out of order
 * @param timeoutNs how long a connection outlasts its peer's silence
 */
public record Gateway(
    int id,
    int from,
    int to,
    Mode mode,
    double rateBps,
    int dscp,
    int strength,
    long reorderNs,
    long timeoutNs,
    Ends ends) {
  public static final int ADAPTIVE = -1;

  /** AeroTP's transfer modes. */
  public enum Mode {
    RELIABLE,
    NEAR_RELIABLE,
    QUASI_RELIABLE,
    UNRELIABLE,
    DATAGRAM;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean retransmits() {
      return this == RELIABLE || this == NEAR_RELIABLE;
    }
  }

  /** Where its bytes come from and go to. */
  public sealed interface Ends {
    /** Real sockets: one that listens at {@code from}, and a target that {@code to} connects to. */
    record Spliced(
        boolean udp, String listenHost, int listenPort, String targetHost, int targetPort)
        implements Ends {
      public String listen() {
        return listenHost + ":" + listenPort;
      }

      public String target() {
        return targetHost + ":" + targetPort;
      }
    }

    /** One connection of made-up bytes, which needs no socket. */
    record Transfer(long bytes, long startNs) implements Ends {}
  }

  /** Whether it carries datagrams, each in one segment, and not a stream. */
  public boolean carriesMessages() {
    return ends instanceof Ends.Spliced sockets && sockets.udp();
  }

  public int peerOf(int node) {
    return node == from ? to : from;
  }
}
