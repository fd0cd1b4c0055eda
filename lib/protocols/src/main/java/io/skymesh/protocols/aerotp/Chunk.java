package io.skymesh.protocols.aerotp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The data or the mark that one sequence number carries. */
record Chunk(int flags, byte[] bytes) {
  static final Chunk EMPTY = new Chunk(Segment.EMPTY, new byte[0]);
  static final Chunk FIN = new Chunk(Segment.FIN, new byte[0]);
  static final int SYMBOL_OVERHEAD = 3;

  /** The approximate memory that a buffered chunk takes beyond its bytes. */
  private static final int OVERHEAD_BYTES = 128;

  static Chunk of(Segment segment) {
    return new Chunk(segment.flags() & (Segment.EMPTY | Segment.FIN), segment.payload());
  }

  /** Reverses {@link #symbol}. Returns null if the symbol is malformed. */
  static @Nullable Chunk ofSymbol(byte[] symbol) {
    int end =
        symbol.length < SYMBOL_OVERHEAD
            ? Integer.MAX_VALUE
            : SYMBOL_OVERHEAD + ByteBuffer.wrap(symbol).getChar(1);
    return end > symbol.length
        ? null
        : new Chunk(symbol[0], Arrays.copyOfRange(symbol, SYMBOL_OVERHEAD, end));
  }

  boolean hasData() {
    return flags == 0;
  }

  boolean isLast() {
    return flags == Segment.FIN;
  }

  int weight() {
    return bytes.length + OVERHEAD_BYTES;
  }

  /** This chunk as a symbol of the erasure code, which pads it with zeros. */
  byte[] symbol() {
    return ByteBuffer.allocate(SYMBOL_OVERHEAD + bytes.length)
        .put((byte) flags)
        .putShort((short) bytes.length)
        .put(bytes)
        .array();
  }
}
