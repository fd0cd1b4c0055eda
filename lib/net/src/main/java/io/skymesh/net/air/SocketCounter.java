package io.skymesh.net.air;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.SocketStats;

/** Counts a role's messages. Attachment is left out: it is repeated until it works. */
public final class SocketCounter {
  private long messagesSent;
  private long messagesReceived;
  private long packetsSent;
  private long packetsReceived;
  private long refused;

  public void sent(AirMessage message) {
    messagesSent += counts(message) ? 1 : 0;
    packetsSent += message.carriesData() ? 1 : 0;
  }

  public void received(AirMessage message) {
    messagesReceived += counts(message) ? 1 : 0;
    packetsReceived += message.carriesData() ? 1 : 0;
  }

  /** Counts a message of a kind that is not counted when it is sent, and that did not come. */
  public void missed() {
    messagesSent++;
  }

  public void refused() {
    refused++;
  }

  public SocketStats stats() {
    return new SocketStats(messagesSent, messagesReceived, packetsSent, packetsReceived, refused);
  }

  private static boolean counts(AirMessage message) {
    return message instanceof AirMessage.Uplink || message instanceof AirMessage.Downlink;
  }
}
