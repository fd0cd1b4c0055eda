package io.skymesh.node.model.endpoint;

import io.skymesh.protocols.routing.Packet;

/** Joins a node's TUN or TAP devices to the mesh. */
public interface DevicePort {
  /** Takes what the kernel sends on a device, at the node's present time. */
  void onPacket(int device, byte[] bytes);

  /** Takes an application's packet that has reached this node. */
  void deliver(Packet packet);

  /** Takes a broadcast or multicast packet, whether or not an application has joined its group. */
  void deliverToGroup(byte[] packet);
}
