package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Stores the packets for which no neighbour is better placed than this node, until one is. When the
 * queue is full, new packets are dropped.
 */
final class FerryQueue {
  private static final long CHECK_INTERVAL_NS = 50 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final AeroOptions options;
  private final SendQueue sendQueue;
  private final Predicate<DataPacket> canLeave;
  private final Consumer<DataPacket> outlet;
  private final int capacity;

  /**
   * Packets with the same destination and priority share a queue, so that each check looks for a
   * next hop once for each queue.
   */
  private final Map<List<Integer>, Deque<DataPacket>> queues = new LinkedHashMap<>();

  private int size;
  private boolean timed;

  FerryQueue(
      RouterContext node,
      AeroOptions options,
      SendQueue sendQueue,
      Predicate<DataPacket> canLeave,
      Consumer<DataPacket> outlet) {
    this.options = options;
    this.node = node;
    this.sendQueue = sendQueue;
    this.canLeave = canLeave;
    this.outlet = outlet;
    capacity = options.ferryPackets();
  }

  int size() {
    return size;
  }

  boolean isNearlyFull() {
    return capacity > 0 && size >= capacity - capacity / 4;
  }

  boolean holdsFor(int destination) {
    return queues.keySet().stream().anyMatch(key -> key.getFirst() == destination);
  }

  void hold(DataPacket data) {
    if (size == capacity) {
      node.drop(data.payload(), capacity == 0 ? DropReason.NO_ROUTE : DropReason.BUFFER_FULL);
      return;
    }
    NpHeader header = data.header();
    node.count("ferried");
    queues
        .computeIfAbsent(List.of(header.destination(), header.priority()), _ -> new ArrayDeque<>())
        .addLast(data);
    size++;
    time(CHECK_INTERVAL_NS);
  }

  private void time(long delayNs) {
    if (!timed && size > 0) {
      timed = true;
      node.schedule(delayNs, this::check);
    }
  }

  private void check() {
    long oldestNs = node.nowNs() - options.holdNs();
    for (Deque<DataPacket> fifo : List.copyOf(queues.values())) {
      for (int left = fifo.size(); left > 0; left--) {
        if (fifo.getFirst().arrivedNs() <= oldestNs) {
          size--;
          node.drop(fifo.removeFirst().payload(), DropReason.NO_ROUTE);
        } else if (sendQueue.hasSpareRoom() && canLeave.test(fifo.getFirst())) {
          size--;
          outlet.accept(fifo.removeFirst());
        } else {
          break;
        }
      }
    }
    queues.values().removeIf(Deque::isEmpty);
    timed = false;
    time(sendQueue.hasSpareRoom() ? CHECK_INTERVAL_NS : CHECK_INTERVAL_NS / 10);
  }
}
