package io.skymesh.node.model.lateness;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Trace;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.counters.PacketMeter;
import java.util.HashMap;
import java.util.Map;

/** Times packets and frames, and keeps the delay that the host adds apart from the model's. */
final class LatenessMeter implements PacketMeter {
  private final EventClock clock;
  private final NodeCounters counters;
  private final Map<Integer, Long> latestSentNs = new HashMap<>();

  LatenessMeter(EventClock clock, NodeCounters counters) {
    this.clock = clock;
    this.counters = counters;
  }

  /** An application's packet may have waited for the controller, and that wait is the host's. */
  @Override
  public Trace onSent(int flow, long sentNs, int packetBytes) {
    // A packet's time identifies it, so one that is sent with an earlier packet moves on by 1 ns.
    long uniqueNs =
        latestSentNs.merge(flow, sentNs, (latestNs, ownNs) -> Math.max(latestNs + 1, ownNs));
    Trace trace =
        new Trace(flow, uniqueNs, packetBytes, 0, Math.max(clock.eventTimeNs() - uniqueNs, 0));
    counters.sent(trace);
    return trace;
  }

  @Override
  public void onDropped(Trace trace, DropReason reason) {
    counters.dropped(trace, reason, clock.eventTimeNs());
  }

  @Override
  public void onDelivered(Trace trace) {
    counters.delivered(trace, clock.eventTimeNs(), clock.observedNs());
  }

  @Override
  public long delayNs(Trace trace) {
    return Math.max(clock.observedNs() - trace.sentNs(), 0);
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
