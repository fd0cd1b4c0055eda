package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import org.jspecify.annotations.Nullable;

/**
 * Queues all that a node sends. It feeds the radio no faster than the radio's rate, so that packets
 * wait here, in order of priority.
 */
final class SendQueue {
  private final RouterContext node;
  private final FairQueue<Job> queue = new FairQueue<>();
  private final int capacity;
  private final double rateBps;
  private boolean busy;
  private int packets;

  /** A packet or a message in the queue. Its header and next hop are chosen when its turn comes. */
  interface Job {
    /** Returns the number of bytes that were given to the radio. */
    int send();

    /** The data packet, or null for a control message. */
    default @Nullable Packet packet() {
      return null;
    }
  }

  SendQueue(RouterContext node, AeroOptions options) {
    this.node = node;
    capacity = options.queuePackets();
    rateBps = node.rateBps() * options.sharePercent() / 100;
  }

  int packets() {
    return packets;
  }

  /** Whether the queue can take packets from the ferry queue without becoming congested. */
  boolean hasSpareRoom() {
    return queue.sizeFrom(0) < Math.max(capacity / 4, 1);
  }

  /**
   * The congestion level. A packet with a priority below this level would find half of the queue's
   * capacity ahead of it.
   */
  int congestion() {
    int priority = 0;
    while (queue.sizeFrom(priority) >= capacity / 2) {
      priority++;
    }
    return priority;
  }

  void add(int priority, int bytes, Job job) {
    queue.add(priority, NpFrame.BASIC_BYTES + bytes, job);
    packets += job.packet() == null ? 0 : 1;
    if (queue.sizeFrom(0) > capacity) {
      dropOverflow(queue.removeLowestPriority().packet());
    }
    if (!busy) {
      serve();
    }
  }

  private void dropOverflow(@Nullable Packet packet) {
    if (packet == null) {
      node.count("unsent");
    } else {
      packets--;
      node.drop(packet, DropReason.QUEUE_FULL);
    }
  }

  private void serve() {
    busy = true;
    while (queue.sizeFrom(0) > 0) {
      Job job = queue.remove();
      packets -= job.packet() == null ? 0 : 1;
      int bytes = job.send();
      if (bytes > 0) {
        node.schedule((long) Math.ceil(bytes * 8e9 / rateBps), this::serve);
        return;
      }
    }
    busy = false;
  }
}
