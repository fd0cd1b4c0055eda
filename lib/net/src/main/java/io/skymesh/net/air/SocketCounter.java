package io.skymesh.net.air;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;

/**
 * Counts the messages that a role sends and receives. Attach messages are left out, because they
 * are repeated until one arrives.
 */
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

  /**
   * Counts a lost message of a kind that its sender does not count, so that the loss shows in the
   * totals.
   */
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
