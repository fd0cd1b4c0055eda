package io.skymesh.channel.model.medium;

import io.skymesh.core.air.AirMessage;

/** Carries the channel's messages to nodes. It must not call back into the channel. */
@FunctionalInterface
public interface Outlet {
  void send(int address, AirMessage.Downlink message);

  /** Carries a report to all its receivers. An outlet that can do that at once overrides this. */
  default void send(AirMessage.GroupReceive report) {
    AirMessage.Receive single = report.single();
    for (int receiver : report.receivers()) {
      send(receiver, single);
    }
  }
}
