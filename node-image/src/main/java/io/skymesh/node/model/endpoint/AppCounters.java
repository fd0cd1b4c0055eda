package io.skymesh.node.model.endpoint;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.ip.GoodputMeter;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.protocols.routing.Packet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Counts what a node's applications send and get, and tells the channel of what they send. */
public final class AppCounters {
  /** The channel looks for a path once for all packets to one node in so long a time. */
  private static final long NOTICE_NS = 10 * Nanos.MILLISECOND;

  private final NodeContext context;
  private final PacketEndpoint endpoint;
  private final GoodputMeter goodput;
  private final Map<Integer, Integer> unannounced = new HashMap<>();
  private final NodeCounters counters;
  public boolean sentInPause;

  public AppCounters(NodeContext context, NodeCounters counters, PacketEndpoint endpoint) {
    this.counters = counters;
    this.context = context;
    this.endpoint = endpoint;
    goodput = new GoodputMeter(context.node.address(), context.config.durationNs());
  }

  /** Counts a valid IP packet as sent, and gives what is to be carried. */
  public Packet depart(int destination, byte[] packet, long sentNs) {
    goodput.leaving(destination, packet, sentNs);
    if (unannounced.merge(destination, 1, Integer::sum) == 1) {
      long firstNs = context.eventTimeNs();
      context.at(
          Math.min(firstNs + NOTICE_NS, context.config.durationNs() - 1),
          _ -> announce(destination, firstNs));
    }
    int flow = new AppFlow(context.node.address(), destination).id();
    return endpoint.depart(flow, destination, packet, sentNs);
  }

  public void arrived(Packet packet) {
    int from = AppFlow.ofId(packet.trace().flow()).from();
    goodput.arrived(from, packet.bytes(), context.eventTimeNs());
  }

  /** Counts what no node can take. A kernel sends IPv6 multicast unasked, so that is left out. */
  public void stray(byte[] packet) {
    boolean ipv6Multicast = packet.length > 24 && packet[0] >> 4 == 6 && packet[24] == (byte) 0xff;
    counters.add(Counter.STRAY_PACKETS, ipv6Multicast ? 0 : 1);
  }

  public void count(Counter counter, long packets) {
    counters.add(counter, packets);
  }

  public AppStats stats() {
    return new AppStats(sentInPause, goodput.stats());
  }

  private void announce(int destination, long firstNs) {
    int packets = Objects.requireNonNull(unannounced.remove(destination));
    context.sendToChannel(new AirMessage.Sent(firstNs, destination, packets));
  }
}
