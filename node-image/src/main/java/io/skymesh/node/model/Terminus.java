package io.skymesh.node.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where packets start and end: between the node's flows and applications, and its router. */
final class Terminus {
  private final Avionics avionics;
  private final NodeLedger ledger;
  private final @Nullable Resequencer resequencer;
  private @Nullable DevicePort apps;
  private @Nullable Predicate<byte[]> transport;

  Terminus(Avionics avionics, NodeLedger ledger) {
    this.avionics = avionics;
    this.ledger = ledger;
    long holdNs = avionics.rules.network().resequenceNs();
    resequencer = holdNs == 0 ? null : new Resequencer(avionics, holdNs, this::hand);
  }

  /** Sets who takes the applications' packets. Those of flows are only counted. */
  void serve(DevicePort receiver) {
    apps = receiver;
  }

  /** Sets who takes AeroTP's packets, and says whether they are whole. Until then, apps do. */
  void serveTransport(Predicate<byte[]> receiver) {
    transport = receiver;
  }

  void arriveForGroup(byte[] packet) {
    if (apps instanceof TunPort tun) {
      tun.write(packet);
    }
  }

  int held() {
    return resequencer == null ? 0 : resequencer.held();
  }

  /** Counts an IP packet as sent, and gives what the router is to carry. */
  Packet depart(int flow, int destination, byte[] packet, long sentNs) {
    ledger.sent(flow, sentNs);
    Trace trace = new Trace(flow, sentNs, packet.length, 0, avionics.modelledNs() - sentNs);
    Packet payload = new Packet(packet, trace);
    return resequencer == null ? payload : resequencer.number(destination, payload);
  }

  /** Takes what the router has carried here. */
  void arrive(Packet payload) {
    if (resequencer == null) {
      hand(payload);
    } else if (payload.bytes().length < NetworkSpec.SEQUENCE_BYTES) {
      ledger.dropped(DropReason.MALFORMED);
    } else {
      resequencer.accept(payload);
    }
  }

  private void hand(Packet packet) {
    byte[] bytes = packet.bytes();
    if (!Ipv4.isValid(bytes) || !MeshAddress.isFor(avionics.node.address(), bytes, 0)) {
      ledger.dropped(DropReason.MALFORMED);
      return;
    }
    Predicate<byte[]> taker = Ipv4.protocol(bytes) == Segment.PROTOCOL ? transport : null;
    if (taker != null && !taker.test(bytes)) {
      ledger.dropped(DropReason.BIT_ERROR);
      return;
    }
    ledger.delivered(packet.trace(), avionics.modelledNs(), avionics.observedNs());
    if (apps != null && taker == null && AppFlow.isId(packet.trace().flow())) {
      apps.deliver(packet);
    }
  }
}
