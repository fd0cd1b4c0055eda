package io.skymesh.net.air;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;

/** Counts a role's messages. Attachment is left out: it is repeated until it works. */
public final class SocketCounter {
  private final Counters counters = new Counters();

  public void sent(AirMessage message) {
    counters.add(Counter.MESSAGES_SENT, counts(message) ? 1 : 0);
    counters.add(Counter.DATA_MESSAGES_SENT, message.carriesData() ? 1 : 0);
  }

  public void received(AirMessage message) {
    counters.add(Counter.MESSAGES_RECEIVED, counts(message) ? 1 : 0);
    counters.add(Counter.DATA_MESSAGES_RECEIVED, message.carriesData() ? 1 : 0);
  }

  /** Counts a message of a kind that is not counted when it is sent, and that did not come. */
  public void missed() {
    counters.add(Counter.MESSAGES_SENT);
  }

  public void refused() {
    counters.add(Counter.REFUSED_DATAGRAMS);
  }

  public CounterValues stats() {
    return counters.snapshot();
  }

  private static boolean counts(AirMessage message) {
    return message instanceof AirMessage.Uplink || message instanceof AirMessage.Downlink;
  }
}
