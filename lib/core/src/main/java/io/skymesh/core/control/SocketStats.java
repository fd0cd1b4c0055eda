package io.skymesh.core.control;

/**
 * What a role has handed to the host's network and got from it. What all roles sent, less what all
 * received, is what the host lost.
 *
 * @param refused datagrams that were garbage, of another run, or from an unregistered sender
 */
public record SocketStats(
    long messagesSent,
    long messagesReceived,
    long packetsSent,
    long packetsReceived,
    long refused) {

  /** For {@code sim}, which has no sockets. */
  public static final SocketStats NONE = new SocketStats(0, 0, 0, 0, 0);

  public SocketStats plus(SocketStats o) {
    return new SocketStats(
        messagesSent + o.messagesSent,
        messagesReceived + o.messagesReceived,
        packetsSent + o.packetsSent,
        packetsReceived + o.packetsReceived,
        refused + o.refused);
  }
}
