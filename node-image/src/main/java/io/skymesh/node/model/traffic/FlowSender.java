package io.skymesh.node.model.traffic;

import io.skymesh.api.traffic.schedule.FlowScheduler;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.protocols.routing.Packet;
import java.util.function.Consumer;

/** Sends the packets of the flows that start at this node. */
public final class FlowSender {
  private final NodeContext context;
  private final PacketEndpoint endpoint;
  private final Forwarder forwarder;
  private final FlowScheduler scheduler;
  private final Responder responder;

  /** Whatever routes a packet to another node: the node's router, or else its kernel. */
  @FunctionalInterface
  public interface Forwarder {
    void send(int destination, Packet packet);
  }

  public FlowSender(
      NodeContext context, PacketEndpoint endpoint, Forwarder forwarder, EventListener events) {
    this.context = context;
    this.endpoint = endpoint;
    this.forwarder = forwarder;
    responder = new Responder(context, endpoint, forwarder, events);
    scheduler = new FlowScheduler(context::at, context.config.network());
  }

  /** Starts a flow to one node. Packets that were due before the node's time are left out. */
  public void start(Flow flow) {
    Flow.Responses responses = flow.traffic().responses();
    if (responses != null) {
      responder.add(flow, responses);
      return;
    }
    scheduler.start(
        flow, context.nowNs(), (number, timeNs, bytes) -> send(flow, number, timeNs, bytes));
  }

  public void stop(int flow, long atNs) {
    scheduler.stop(flow, atNs);
  }

  /** Starts the mission's flows to groups, whose packets go to a sender. */
  public void startGroupFlows(Mission mission, Consumer<byte[]> sender) {
    // These flows are numbered apart from the others, so they need a scheduler of their own.
    FlowScheduler groupScheduler = new FlowScheduler(context::at, context.config.network());
    for (Flow flow : mission.casts()) {
      int groupIp = mission.ipOf(flow.to());
      groupScheduler.start(
          flow,
          context.nowNs(),
          (number, _, bytes) -> sender.accept(UdpPackets.of(flow, groupIp, number, bytes)));
    }
  }

  private void send(Flow flow, long number, long timeNs, int payloadBytes) {
    if (context.present()
        && (!flow.awaitsDestination() || context.trajectory(flow.to()).presentAt(timeNs))) {
      byte[] packet = UdpPackets.of(flow, MeshAddress.of(flow.to()), number, payloadBytes);
      forwarder.send(flow.to(), endpoint.depart(flow.id(), flow.to(), packet, timeNs));
    }
  }
}
