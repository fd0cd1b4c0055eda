package io.skymesh.channel.model.medium;

import io.skymesh.core.air.Frame;
import java.util.function.ObjLongConsumer;

/**
 * The edge of the channel, where a node's frame enters a model. A real-time host can bring a frame
 * after the time with which the node stamped it. A medium passes each new frame through here, so
 * that the models behind see only times that they can honour.
 */
public interface Ingress {
  /** The way into one {@link Transmitter}. */
  interface Port {
    void offer(Frame frame, long stampNs);

    /** Lets no frame start before a time, such as the time at which the link locked. */
    void openAt(long timeNs);
  }

  Port portOf(Transmitter transmitter);

  /** Hands a frame, from a task of the event queue, to a model that cannot go back in time. */
  void admit(Frame frame, long stampNs, ObjLongConsumer<Frame> model);

  /** Returns a packet that no link could take at the given time to its sender. */
  void returnToSender(Frame frame, long timeNs);
}
