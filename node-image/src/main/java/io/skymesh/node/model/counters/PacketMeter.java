package io.skymesh.node.model.counters;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;

/** Counts and times the packets that enter and leave a node's models. */
public interface PacketMeter {
  /** Counts a packet as sent, and returns the trace that is to travel with it. */
  Trace onSent(int flow, long sentNs, int packetBytes);

  /** Counts a packet as delivered by the current event. */
  void onDelivered(Trace trace);

  /** Counts a packet as dropped by the current event. */
  void onDropped(Trace trace, DropReason reason);

  /** How long the current event is after the sending of a packet, with the delay of the host. */
  long delayNs(Trace trace);

  /** Returns the trace with which a packet goes on after the kernel has routed it. */
  Trace onHandedToKernel(Trace trace);
}
