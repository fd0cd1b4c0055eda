package io.skymesh.node.model.endpoint;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.ip.ConnectionAttempts;
import io.skymesh.node.ip.GoodputMeter;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.protocols.routing.Packet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Counts the packets of a node's applications. It also tells the channel how many were sent, so
 * that the channel can count those that had a path.
 */
public final class AppCounters {
  /** Packets to one node within this time are announced together, and share one path search. */
  private static final long ANNOUNCE_DELAY_NS = 10 * Nanos.MILLISECOND;

  private final NodeContext context;
  private final PacketEndpoint endpoint;
  private final GoodputMeter goodput;
  private final ConnectionAttempts attempts;
  private final Map<Integer, Integer> unannounced = new HashMap<>();
  private final NodeCounters counters;
  public boolean sentInPause;

  public AppCounters(NodeContext context, NodeCounters counters, PacketEndpoint endpoint) {
    this.counters = counters;
    this.context = context;
    this.endpoint = endpoint;
    goodput = new GoodputMeter(context.node.address(), AppStats.timeline(context.config));
    attempts = new ConnectionAttempts(context.node.address());
  }

  /** Counts a valid IP packet as sent, and returns the payload for the router. */
  public Packet depart(int destination, byte[] packet, long sentNs) {
    goodput.onSent(destination, packet, sentNs);
    attempts.onSent(destination, packet, sentNs);
    if (unannounced.merge(destination, 1, Integer::sum) == 1) {
      long firstNs = context.eventTimeNs();
      context.at(
          Math.min(firstNs + ANNOUNCE_DELAY_NS, context.endNs() - 1),
          _ -> announce(destination, firstNs));
    }
    int flow = new AppFlow(context.node.address(), destination).id();
    return endpoint.depart(flow, destination, packet, sentNs);
  }

  public void arrived(Packet packet) {
    int from = AppFlow.ofId(packet.trace().flow()).from();
    goodput.arrived(from, packet.bytes(), context.eventTimeNs());
    attempts.onArrived(from, packet.bytes());
  }

  public void count(Counter counter, long packets) {
    counters.add(counter, packets);
  }

  public AppStats stats() {
    return new AppStats(sentInPause, goodput.stats(), attempts.deadServices());
  }

  /** The payload that has reached this node's applications, by the id of its flow. */
  public Map<Integer, Long> goodputBytes() {
    Map<Integer, Long> bytes = new HashMap<>();
    for (AppStats.Goodput series : goodput.stats()) {
      bytes.merge(
          new AppFlow(series.from(), series.to()).id(),
          Arrays.stream(series.bytes()).sum(),
          Long::sum);
    }
    return bytes;
  }

  private void announce(int destination, long firstNs) {
    int packets = Objects.requireNonNull(unannounced.remove(destination));
    context.sendToChannel(new AirMessage.Sent(firstNs, destination, packets));
  }
}
