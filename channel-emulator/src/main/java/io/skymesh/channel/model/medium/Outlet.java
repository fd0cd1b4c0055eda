package io.skymesh.channel.model.medium;

import io.skymesh.core.air.AirMessage;

/** Carries the channel's messages to nodes. It must not call back into the channel. */
@FunctionalInterface
public interface Outlet {
  void send(int address, AirMessage.Downlink message);
}
