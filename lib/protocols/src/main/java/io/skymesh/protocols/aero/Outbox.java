package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import org.jspecify.annotations.Nullable;

/** Queues what a node sends, and feeds the radio at its rate, so that the queue stays here. */
final class Outbox {
  private final RouterContext node;
  private final FairQueue<Job> queue = new FairQueue<>();
  private final int capacity;
  private final double rateBps;
  private boolean busy;
  private int packets;

  /** Something to send. Its header and next hop are settled when its turn comes. */
  interface Job {
    /** Gives how many bytes have gone to the radio. */
    int send();

    /** The packet that it holds, if any. */
    default @Nullable Packet packet() {
      return null;
    }
  }

  Outbox(RouterContext node, AeroOptions options) {
    this.node = node;
    capacity = options.queuePackets();
    rateBps = node.rateBps() * options.sharePercent() / 100;
  }

  int packets() {
    return packets;
  }

  /** Whether packets that have waited elsewhere can be taken without making it congested. */
  boolean isSlack() {
    return queue.sizeFrom(0) < Math.max(capacity / 4, 1);
  }

  /** The priorities below this have half of the queue ahead of them. */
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
      lose(queue.removeLeast().packet());
    }
    if (!busy) {
      serve();
    }
  }

  private void lose(@Nullable Packet packet) {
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
