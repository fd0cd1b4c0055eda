package io.skymesh.node;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.DrillField;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Agenda;
import io.skymesh.core.time.Machine;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.SocketDrill;
import io.skymesh.node.ip.Ipv4;
import io.skymesh.node.model.AppHost;
import io.skymesh.node.model.Ethernet;
import io.skymesh.node.model.NodeMachine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Plays a {@link DrillField} on two node machines that hear each other at once. */
final class NodeDrill implements AppHost {
  private static final AtomicBoolean DONE = new AtomicBoolean();

  private final List<NodeMachine> machines = new ArrayList<>();
  private final Agenda wire = new Agenda();
  private int linksVersion;

  private NodeDrill() {}

  /** Drills, unless another daemon of this process has. */
  static void once(ControlMessage.NodeSetup real) {
    if (!DONE.getAndSet(true)) {
      new NodeDrill().play(DrillField.of(real.rules(), SocketDrill.REPEATS / 2), real);
    }
  }

  private void play(DrillField field, ControlMessage.NodeSetup real) {
    boolean devices = !real.everyone().isEmpty();
    for (NodeSpec node : field.nodes()) {
      ControlMessage.NodeSetup setup =
          new ControlMessage.NodeSetup(
              0,
              field.rules(),
              Transport.AUTO,
              node,
              0,
              real.shards(),
              List.of(field.flows().get(node.address())),
              field.nodes(),
              field.nodes().stream().map(NodeSpec::id).toList(),
              -field.rules().network().leadInNs());
      NodeMachine machine =
          new NodeMachine(setup, message -> carry(node.address(), message), devices ? this : null);
      machines.add(machine);
      machine.onPositions(field.positions());
      if (devices) {
        Flow flow = setup.flows().getFirst();
        NetworkSpec network = field.rules().network();
        flow.schedule(
            wire,
            0,
            (sequence, timeNs) ->
                machine.onDevice(network.radio(), appPacket(flow, sequence, network), timeNs));
      }
    }
    wire.limit(field.rules().durationNs());
    List<Machine> all = List.of(wire, machines.get(0), machines.get(1));
    while (true) {
      Machine next = Collections.min(all, Comparator.comparingLong(Machine::nextDeadlineNs));
      if (next.nextDeadlineNs() == Nanos.NEVER) {
        return;
      }
      next.advance(next.nextDeadlineNs());
    }
  }

  @Override
  public boolean write(int radio, byte[] bytes) {
    return true;
  }

  @Override
  public void follow(int address) {}

  private static byte[] appPacket(Flow flow, long sequence, NetworkSpec network) {
    byte[] packet =
        Ipv4.start(
            MeshAddress.of(flow.from()),
            MeshAddress.of(flow.to()),
            Ipv4.TCP,
            (int) sequence,
            flow.payloadBytes());
    return network.external() ? Ethernet.frame(network.radio(), flow.to(), packet) : packet;
  }

  private void carry(int from, AirMessage.Uplink message) {
    switch (message) {
      case AirMessage.Transmit transmit ->
          deliver(
              1 - from,
              new AirMessage.Receive(
                  transmit.atNs() + Nanos.MILLISECOND, transmit.frame().afterHop()));
      case AirMessage.Sent _ -> {}
      case AirMessage.Point point ->
          deliver(
              from,
              new AirMessage.Links(
                  point.effectiveNs(), point.radio(), new int[] {1 - from}, ++linksVersion));
    }
  }

  private void deliver(int to, AirMessage.Downlink message) {
    wire.at(message.dueNs(), timeNs -> machines.get(to).onDownlink(message, timeNs));
  }
}
