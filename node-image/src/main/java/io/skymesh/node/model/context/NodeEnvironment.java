package io.skymesh.node.model.context;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.time.EventQueue;

/** The time, the timers and the way to the channel, as the models of a node see them. */
public interface NodeEnvironment {
  /** The node's scenario time, which never goes back. */
  long nowNs();

  /** The scenario time of the event that is being handled. It is never after {@link #nowNs}. */
  long eventTimeNs();

  /** Sets a timer. Its task is an event of that time. */
  void at(long timeNs, EventQueue.Task task);

  /** Sets a timer for work whose result is not needed until well after its time. */
  void atLowPriority(long timeNs, EventQueue.Task task);

  /** Offers a frame to one of the node's radios, at the time of the current event. */
  void transmit(int radio, int to, Frame.Kind kind, Trace trace, byte[] bytes);

  /** Sends the channel a message that is not a frame. */
  void sendToChannel(AirMessage.Uplink message);
}
