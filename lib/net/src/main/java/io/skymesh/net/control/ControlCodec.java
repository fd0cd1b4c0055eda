package io.skymesh.net.control;

import io.skymesh.core.control.ControlMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries each {@link ControlMessage} over TCP as a 4-byte length and then its {@link RecordCodec}
 * form. An instance reads one connection.
 */
public final class ControlCodec {
  private static final int MAX_MESSAGE_BYTES = 256 << 20;
  private static final int MAX_HELLO_BYTES = 16 << 10;

  private final BooleanSupplier trusted;
  private final ByteBuffer header = ByteBuffer.allocate(Integer.BYTES);
  private @Nullable ByteBuffer body;

  /**
   * Creates a decoder. Until the peer is trusted, a message may be no longer than a hello, so that
   * an unknown peer cannot use up memory.
   */
  public ControlCodec(BooleanSupplier trusted) {
    this.trusted = trusted;
  }

  public static byte[] encode(ControlMessage message) {
    byte[] record = RecordCodec.encode(message, ControlMessage.class);
    byte[] bytes = new byte[Integer.BYTES + record.length];
    ByteBuffer.wrap(bytes).putInt(record.length).put(record);
    return bytes;
  }

  /**
   * Reads up to the end of the next message. If the bytes end first, it keeps them for the next
   * call and returns null.
   */
  public @Nullable ControlMessage decode(ByteBuffer bytes) throws IOException {
    if (body == null) {
      if (!fill(header, bytes)) {
        return null;
      }
      int length = header.clear().getInt(0);
      if (length < 0 || length > (trusted.getAsBoolean() ? MAX_MESSAGE_BYTES : MAX_HELLO_BYTES)) {
        throw new IOException("a message is too long");
      }
      body = ByteBuffer.allocate(length);
    }
    if (!fill(body, bytes)) {
      return null;
    }
    @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated above.
    byte[] record = body.array();
    body = null;
    return RecordCodec.decode(record, ControlMessage.class);
  }

  /** Moves as many bytes as fit, and returns whether the target is full. */
  private static boolean fill(ByteBuffer target, ByteBuffer source) {
    int limit = source.limit();
    source.limit(source.position() + Math.min(target.remaining(), source.remaining()));
    target.put(source);
    source.limit(limit);
    return !target.hasRemaining();
  }
}
