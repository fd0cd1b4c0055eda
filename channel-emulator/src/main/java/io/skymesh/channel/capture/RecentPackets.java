package io.skymesh.channel.capture;

import io.skymesh.core.Seeds;
import io.skymesh.core.air.Frame;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/**
 * Remembers a limited number of packets, whatever routing header their frames have. A flow can send
 * several packets at one instant, so a packet is known by its bytes too.
 */
final class RecentPackets {
  private static final int MAX_PACKETS = 1 << 18;

  private final SequencedSet<Long> hashes = new LinkedHashSet<>();

  void add(Frame frame) {
    hashes.addLast(hash(frame));
    if (hashes.size() > MAX_PACKETS) {
      hashes.removeFirst();
    }
  }

  boolean contains(Frame frame) {
    return !hashes.isEmpty() && hashes.contains(hash(frame));
  }

  private static long hash(Frame frame) {
    int length = frame.trace().packetBytes();
    ByteBuffer packet = ByteBuffer.wrap(frame.bytes(), frame.bytes().length - length, length);
    long hash = Seeds.mix(frame.trace().flow(), frame.trace().sentNs());
    while (packet.hasRemaining()) {
      hash = Seeds.mix(hash, packet.remaining() < Long.BYTES ? packet.get() : packet.getLong());
    }
    return hash;
  }
}
