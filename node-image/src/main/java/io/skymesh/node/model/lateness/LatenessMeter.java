package io.skymesh.node.model.lateness;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Trace;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;

/** Times packets and frames, and keeps the delay that the host adds apart from the model's. */
final class LatenessMeter implements PacketMeter {
  private final EventClock clock;
  private final NodeCounters counters;

  LatenessMeter(EventClock clock, NodeCounters counters) {
    this.clock = clock;
    this.counters = counters;
  }

  /** An application's packet may have waited for the controller, and that wait is the host's. */
  @Override
  public Trace onSent(int flow, long sentNs, int packetBytes) {
    counters.sent(flow, sentNs);
    return new Trace(flow, sentNs, packetBytes, 0, clock.eventTimeNs() - sentNs);
  }

  @Override
  public void onDelivered(Trace trace) {
    counters.delivered(trace, clock.eventTimeNs(), clock.observedNs());
  }

  /** The next hop starts when the kernel is done, so the packet keeps the host's delay so far. */
  @Override
  public Trace onHandedToKernel(Trace trace) {
    return trace.afterSlip(clock.observedNs() - clock.eventTimeNs());
  }

  void onReceived(AirMessage.Receive receive, long seenNs) {
    if (receive.dueNs() >= 0) {
      // Lateness that the frame already had when it was sent was counted on an earlier hop.
      counters.heard(seenNs - Math.max(receive.dueNs(), receive.frame().offeredNs()));
    }
  }
}
