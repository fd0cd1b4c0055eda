package io.skymesh.net.segment;

import java.nio.ByteBuffer;
import java.util.function.ObjIntConsumer;

/** Splits the long messages of one socket into {@link MessageSegment}s. */
public final class Segmenter {
  private final long runId;
  private final ByteBuffer datagram = ByteBuffer.allocate(MessageSegment.MAX_DATAGRAM_BYTES);
  private long nextMessageId;

  /**
   * Makes a segmenter that numbers its messages in sequence.
   *
   * @param firstMessageId must be random, so that a sender which restarts on the same port does not
   *     repeat an id of which a receiver still holds segments
   */
  public Segmenter(long runId, long firstMessageId) {
    this.runId = runId;
    nextMessageId = firstMessageId;
  }

  /**
   * Splits the first {@code length} bytes of an array.
   *
   * @param out receives each datagram and its length; the array is valid only during the call
   */
  public void split(byte[] message, int length, ObjIntConsumer<byte[]> out) {
    long messageId = nextMessageId++;
    for (int index = 0; index < MessageSegment.count(length); index++) {
      ByteBuffer payload =
          ByteBuffer.wrap(
              message,
              index * MessageSegment.MAX_PAYLOAD_BYTES,
              MessageSegment.payloadBytes(length, index));
      new MessageSegment(runId, messageId, length, index, payload).encode(datagram.clear());
      out.accept(datagram.array(), datagram.position());
    }
  }
}
