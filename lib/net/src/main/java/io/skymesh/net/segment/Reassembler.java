package io.skymesh.net.segment;

import io.skymesh.net.socket.Endpoint;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.SequencedCollection;
import java.util.SequencedMap;
import java.util.SequencedSet;

/**
 * Joins {@link MessageSegment}s into messages, in whatever order they arrive. A message is known by
 * its sender and its id, and one that lacks a segment is never delivered.
 *
 * <p>Only segments of this run from a sender that was {@linkplain #admit admitted} change any
 * state. Each table has a limit, beyond which its oldest entry is dropped, so there is no timer.
 */
public final class Reassembler {
  /** This limit allows one socket for every possible node address. */
  static final int MAX_SENDERS = 1 << 16;

  /**
   * This many messages can wait for segments. At the greatest length they take under 10 MB in all.
   */
  static final int MAX_INCOMPLETE = 1_024;

  /** This many delivered messages are remembered, so that their duplicates are ignored. */
  static final int MAX_DELIVERED = 1_024;

  private final long runId;
  private final SequencedSet<Endpoint> senders = new LinkedHashSet<>();
  private final SequencedMap<Key, Incomplete> incomplete = new LinkedHashMap<>();
  private final SequencedSet<Key> delivered = new LinkedHashSet<>();

  /** Receives reassembled messages. */
  @FunctionalInterface
  public interface Receiver {
    /** Handles a message, or returns false to refuse it. */
    boolean onMessage(ByteBuffer message, Endpoint sender);
  }

  private record Key(Endpoint sender, long messageId) {}

  private static final class Incomplete {
    final byte[] bytes;

    /** Has a bit for each segment that has not arrived. */
    int missing;

    Incomplete(int messageBytes) {
      bytes = new byte[messageBytes];
      missing = (1 << MessageSegment.count(messageBytes)) - 1;
    }
  }

  public Reassembler(long runId) {
    this.runId = runId;
  }

  /** Accepts segments from this sender from now on. */
  public void admit(Endpoint sender) {
    senders.addLast(sender);
    trim(senders, MAX_SENDERS);
  }

  /**
   * Handles a datagram, and passes on the message that it completes, if any.
   *
   * @return false if the datagram is refused, or the receiver refuses the message
   */
  public boolean accept(ByteBuffer datagram, Endpoint sender, Receiver receiver) {
    MessageSegment segment = MessageSegment.decode(datagram);
    if (segment == null || segment.runId() != runId || !senders.contains(sender)) {
      return false;
    }
    Key key = new Key(sender, segment.messageId());
    if (delivered.contains(key)) {
      return true;
    }
    Incomplete message =
        incomplete.computeIfAbsent(key, _ -> new Incomplete(segment.messageBytes()));
    if (message.bytes.length != segment.messageBytes()) {
      return false;
    }
    ByteBuffer payload = segment.payload();
    payload.get(
        message.bytes, segment.index() * MessageSegment.MAX_PAYLOAD_BYTES, payload.remaining());
    message.missing &= ~(1 << segment.index());
    if (message.missing != 0) {
      trim(incomplete.sequencedKeySet(), MAX_INCOMPLETE);
      return true;
    }
    incomplete.remove(key);
    delivered.add(key);
    trim(delivered, MAX_DELIVERED);
    return receiver.onMessage(ByteBuffer.wrap(message.bytes), sender);
  }

  private static void trim(SequencedCollection<?> oldestFirst, int maxSize) {
    if (oldestFirst.size() > maxSize) {
      oldestFirst.removeFirst();
    }
  }
}
