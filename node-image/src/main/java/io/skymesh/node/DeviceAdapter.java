package io.skymesh.node;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.role.RoleHost;
import io.skymesh.node.device.GroupMemberships;
import io.skymesh.node.device.KernelObserver;
import io.skymesh.node.device.NodeNetwork;
import io.skymesh.node.device.TunTapDevice;
import io.skymesh.node.ip.IpHeader;
import io.skymesh.node.model.NodeMachine;
import io.skymesh.node.model.apps.AppHost;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Moves packets between a node's devices and its {@link NodeMachine}. */
final class DeviceAdapter implements AppHost {
  /** This many packets can wait for the clock to give them a timestamp. */
  private static final int MAX_UNSTAMPED = 8_192;

  private final RoleHost host;
  private final NodeNetwork network;
  private final boolean offloads;
  private boolean counted;
  private int unstamped;

  DeviceAdapter(RoleHost host, NodeNetwork network, boolean offloads) {
    this.offloads = offloads;
    this.host = host;
    this.network = network;
  }

  void connect(NodeMachine machine, int address) {
    network
        .devices()
        .forEach(
            (number, device) ->
                device.watch(host.loop(), turn(() -> read(machine, number, device))));
    readMemberships(machine, 0);
    KernelObserver kernel = network.observer();
    if (kernel != null) {
      Consumer<List<Ipv6.Address>> announce =
          addresses -> {
            ControlMessage.Ipv6Addresses own = new ControlMessage.Ipv6Addresses(address, addresses);
            machine.onAddresses(own);
            host.send(own);
          };
      kernel.watch(
          host.loop(), turn(() -> readOutput(machine)), turn(() -> kernel.readChanges(announce)));
      kernel.readAddresses(announce);
    }
  }

  /** Takes another node's addresses. */
  void onAddresses(NodeMachine machine, ControlMessage.Ipv6Addresses known) {
    machine.onAddresses(known);
    KernelObserver kernel = network.observer();
    if (kernel != null) {
      kernel.setAddresses(known.address(), known.addresses());
    }
  }

  /** Tells the machine, once, what the kernel has dropped during the run. */
  void countDrops(NodeMachine machine) {
    if (!counted) {
      counted = true;
      machine.onUnread(network.newDrops());
    }
  }

  @Override
  public boolean write(int number, byte[] bytes) {
    TunTapDevice device = network.devices().get(number);
    if (device == null) {
      return false;
    }
    device.write(bytes);
    // A TUN may hold a segment, and counts what is refused itself.
    return offloads || device.flush() == 0;
  }

  /** Hands the kernel the segments that have waited to be joined. */
  void flush(NodeMachine machine) {
    for (TunTapDevice device : network.devices().values()) {
      machine.onRefusedByKernel(device.flush());
    }
  }

  @Override
  public void setPeer(int device, int peer) {
    network.setPeer(device, peer);
  }

  @Override
  public void follow(int address) {
    host.send(new ControlMessage.Follow(address));
  }

  private Runnable turn(Runnable reader) {
    return () -> {
      host.guard(reader);
      host.turn();
    };
  }

  /** The kernel logs a packet before it sends the frame, and the machine must see that order. */
  private void read(NodeMachine machine, int number, TunTapDevice device) {
    List<byte[]> batch = device.read();
    readOutput(machine);
    for (byte[] bytes : batch) {
      boolean forMesh = machine.isForMesh(bytes);
      // The kernel announces each group that an application joins or leaves.
      if (!forMesh && IpPacket.isValid(bytes) && IpHeader.isLinkControl(bytes)) {
        take(machine, false, timeNs -> readMemberships(machine, timeNs));
      }
      take(machine, forMesh, timeNs -> machine.onDevice(number, bytes, timeNs));
    }
  }

  private void readMemberships(NodeMachine machine, long timeNs) {
    GroupMemberships memberships = network.memberships();
    if (memberships != null) {
      machine.onGroupsJoined(memberships.read(), timeNs);
    }
  }

  private void readOutput(NodeMachine machine) {
    KernelObserver kernel = network.observer();
    if (kernel != null) {
      kernel.readOutput(
          packet -> take(machine, true, timeNs -> machine.onOutput(packet, timeNs)),
          missed -> take(machine, true, timeNs -> machine.onOutputMissed(missed, timeNs)));
    }
  }

  private void take(NodeMachine machine, boolean forMesh, LongConsumer task) {
    if (!host.started() || !host.running()) {
      return;
    }
    if (unstamped == MAX_UNSTAMPED) {
      machine.onUnread(1);
      return;
    }
    unstamped++;
    host.clock()
        .stamp(
            forMesh,
            timeNs -> {
              unstamped--;
              task.accept(timeNs);
            });
  }
}
