package io.skymesh.node.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.control.SocketTally;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Machine;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.Plugins;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One aircraft's software: traffic, routing and pointing. Every runtime uses this one. */
public final class NodeMachine implements Machine {
  /** How long timers wait for news of links, which the host may have lost. */
  private static final long LINKS_PATIENCE_NS = 250 * Nanos.MILLISECOND;

  private final Avionics avionics;
  private final NodeLedger ledger = new NodeLedger();
  private final @Nullable Pointing pointing;
  private final RouterPort port;
  private final Router router;
  private final long durationNs;

  /**
   * Makes a node that waits for its first positions.
   *
   * @param outlet carries messages to the channel; it must not call back into the node
   */
  public NodeMachine(ControlMessage.NodeSetup setup, Consumer<AirMessage.Uplink> outlet) {
    RunRules rules = setup.rules();
    NetworkSpec.Topology topology = rules.network().topology();
    durationNs = rules.durationNs();
    avionics = new Avionics(setup.node(), rules, outlet);
    pointing =
        topology != null && setup.node().has(topology.positionsRadio())
            ? new Pointing(avionics, topology)
            : null;
    port = new RouterPort(avionics, ledger, pointing, setup.located());
    router = Plugins.routing(rules.network().routing()).newRouter(port);
    for (Flow flow : setup.flows()) {
      flow.schedule(avionics.agenda, (sequence, timeNs) -> send(flow, sequence, timeNs));
    }
  }

  public void onPositions(ControlMessage.Positions positions) {
    positions.applyTo(avionics::trajectory);
    avionics.agenda.limit(Math.min(positions.untilNs(), durationNs));
  }

  /** Takes a message from the channel, which the node sees at the given time. */
  public void onDownlink(AirMessage.Downlink message, long nowNs) {
    settle(message.dueNs());
    avionics.agenda.advance(message.dueNs());
    avionics.actAt(message.dueNs(), nowNs);
    switch (message) {
      case AirMessage.Receive receive -> {
        if (receive.dueNs() >= 0) {
          // Lateness that the frame had when it was sent was counted on an earlier hop.
          ledger.heard(nowNs - Math.max(receive.dueNs(), receive.frame().offeredNs()));
        }
        receive(receive.frame());
      }
      case AirMessage.Returned returned -> {
        Frame frame = returned.frame();
        if (pointing != null) {
          pointing.onReturned(frame.to());
        }
        if (present(frame)) {
          router.onReturned(frame.to(), new Packet(frame.bytes(), frame.trace()));
        }
      }
      case AirMessage.Links links -> {
        if (pointing != null) {
          pointing.onLinks(links);
          router.onLinksChanged();
        }
      }
    }
  }

  @Override
  public long nextDeadlineNs() {
    long dueNs = avionics.agenda.nextDeadlineNs();
    return dueNs == Nanos.NEVER || dueNs < awaitedNs()
        ? dueNs
        : Math.max(dueNs, awaitedNs() + LINKS_PATIENCE_NS);
  }

  @Override
  public void advance(long nowNs) {
    settle(nowNs - LINKS_PATIENCE_NS);
    avionics.agenda.advance(Math.min(nowNs, awaitedNs() - 1));
  }

  /** The counts so far; if detailed, with flows and distributions. */
  public NodeTally tally(SocketTally socket, boolean detailed) {
    return ledger.tally(
        router.buffered(),
        port.neighbours().size(),
        socket,
        !avionics.agenda.hasWorkBefore(durationNs),
        detailed);
  }

  private long awaitedNs() {
    return pointing == null ? Nanos.NEVER : pointing.awaitedNs();
  }

  private void settle(long timeNs) {
    if (pointing != null) {
      pointing.settle(timeNs);
    }
  }

  private void send(Flow flow, long sequence, long timeNs) {
    avionics.actAt(timeNs, timeNs);
    if (avionics.present()) {
      ledger.sent(flow.id());
      byte[] packet = UdpPackets.of(flow, sequence);
      router.onSend(
          flow.to(), new Packet(packet, new Trace(flow.id(), timeNs, packet.length, 0, 0)));
    }
  }

  private void receive(Frame frame) {
    if (!present(frame)) {
      return;
    }
    switch (frame.kind()) {
      case DATA -> router.onData(frame.from(), new Packet(frame.bytes(), frame.trace()));
      case CONTROL -> router.onControl(frame.from(), frame.bytes());
      case POSITION -> {
        if (pointing != null) {
          pointing.onReport(frame.bytes());
        }
      }
    }
  }

  /** Whether the node is there to take a frame. If it is not, the frame is lost. */
  private boolean present(Frame frame) {
    boolean present = avionics.present();
    if (!present && frame.carriesData()) {
      ledger.dropped(DropReason.NODE_DOWN);
    }
    return present;
  }
}
