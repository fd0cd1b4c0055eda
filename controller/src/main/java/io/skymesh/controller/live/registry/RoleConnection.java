package io.skymesh.controller.live.registry;

import io.skymesh.core.control.ControlMessage;

/** The controller's end of one role's connection. */
public interface RoleConnection {
  void send(ControlMessage message);

  /** Closes the connection once all messages have been sent. */
  void close();
}
