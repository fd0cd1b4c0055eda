package io.skymesh.node;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.role.RoleHost;
import io.skymesh.node.device.NodeNetwork;
import io.skymesh.node.device.TunTapDevice;
import io.skymesh.node.model.NodeMachine;
import io.skymesh.node.model.apps.AppHost;

/** Moves packets between a node's devices and its {@link NodeMachine}. */
final class DeviceAdapter implements AppHost {
  /** This many packets can wait for the clock to give them a timestamp. */
  private static final int MAX_UNSTAMPED = 8_192;

  private final RoleHost host;
  private final NodeNetwork network;
  private boolean counted;
  private int unstamped;

  DeviceAdapter(RoleHost host, NodeNetwork network) {
    this.host = host;
    this.network = network;
  }

  void connect(NodeMachine machine) {
    network
        .devices()
        .forEach(
            (radio, device) ->
                device.watch(
                    host.loop(),
                    () -> {
                      host.guard(() -> device.read(bytes -> take(machine, radio, bytes)));
                      host.turn();
                    }));
  }

  /** Tells the machine, once, what the kernel has dropped during the run. */
  void countDrops(NodeMachine machine) {
    if (!counted) {
      counted = true;
      machine.onUnread(network.newDrops());
    }
  }

  @Override
  public boolean write(int radio, byte[] bytes) {
    TunTapDevice device = network.devices().get(radio);
    return device != null && device.write(bytes);
  }

  @Override
  public void follow(int address) {
    host.send(new ControlMessage.Follow(address));
  }

  private void take(NodeMachine machine, int radio, byte[] bytes) {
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
            machine.isForMesh(bytes),
            timeNs -> {
              unstamped--;
              machine.onDevice(radio, bytes, timeNs);
            });
  }
}
