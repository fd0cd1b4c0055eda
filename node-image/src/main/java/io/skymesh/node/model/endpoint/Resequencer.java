package io.skymesh.node.model.endpoint;

import io.skymesh.core.air.Trace;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.protocols.routing.Packet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Puts the packets of each source back in order at their destination. A source numbers its packets
 * for each destination, in a header that takes air time:
 *
 * <pre>
 * source's address (2) | number (4) | IP packet
 * </pre>
 *
 * <p>A packet that comes after a gap waits until the gap is filled, but no longer than the hold
 * time. A missing packet that comes after that time is passed on at once, so nothing is dropped
 * here.
 */
final class Resequencer {
  static final int MAX_HELD = 4_096;

  private final NodeContext context;
  private final long holdNs;
  private final Consumer<Packet> receiver;
  private final Map<Integer, Integer> nextTo = new HashMap<>();
  private final Map<Integer, Source> sources = new HashMap<>();
  private int held;

  private static final class Source {
    final TreeMap<Long, Packet> waiting = new TreeMap<>();
    long expected;
    int lateInARow;
  }

  Resequencer(NodeContext context, long holdNs, Consumer<Packet> receiver) {
    this.context = context;
    this.holdNs = holdNs;
    this.receiver = receiver;
  }

  int held() {
    return held;
  }

  Stream<Trace> heldPackets() {
    return sources.values().stream()
        .flatMap(source -> source.waiting.values().stream())
        .map(Packet::trace);
  }

  Packet number(int destination, Packet packet) {
    return packet.withBytes(
        ByteBuffer.allocate(NetworkSpec.SEQUENCE_BYTES + packet.bytes().length)
            .putShort((short) context.node.address())
            .putInt(nextTo.merge(destination, 1, Integer::sum) - 1)
            .put(packet.bytes())
            .array());
  }

  /** Takes a packet that is at least as long as the header. */
  void accept(Packet numbered) {
    ByteBuffer header = ByteBuffer.wrap(numbered.bytes());
    Source source = sources.computeIfAbsent((int) header.getChar(), _ -> new Source());
    // The difference is taken in 32 bits, so that the numbers may wrap.
    int ahead = header.getInt() - (int) source.expected;
    long number = source.expected + ahead;
    Packet packet =
        numbered.withBytes(
            Arrays.copyOfRange(numbered.bytes(), header.position(), header.capacity()));
    source.lateInARow = ahead < 0 ? source.lateInARow + 1 : 0;
    if (ahead < 0 || source.waiting.putIfAbsent(number, packet) != null) {
      receiver.accept(packet);
      if (source.lateInARow > MAX_HELD && source.waiting.isEmpty()) {
        // The source has restarted, and counts from 0 again.
        source.expected = number + 1;
      }
      return;
    }
    held++;
    release(source, held > MAX_HELD ? source.waiting.firstKey() : Long.MIN_VALUE);
    if (number >= source.expected) {
      context.at(context.eventTimeNs() + holdNs, _ -> release(source, number));
    }
  }

  /** Passes on all packets up to a number, despite gaps, and then those that follow in sequence. */
  private void release(Source source, long upTo) {
    while (!source.waiting.isEmpty()
        && source.waiting.firstKey() <= Math.max(upTo, source.expected)) {
      Map.Entry<Long, Packet> first = source.waiting.pollFirstEntry();
      source.expected = first.getKey() + 1;
      held--;
      receiver.accept(first.getValue());
    }
  }
}
