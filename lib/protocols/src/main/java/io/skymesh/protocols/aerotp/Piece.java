package io.skymesh.protocols.aerotp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one sequence number carries. */
record Piece(int flags, byte[] bytes) {
  static final Piece EMPTY = new Piece(Segment.EMPTY, new byte[0]);
  static final Piece FIN = new Piece(Segment.FIN, new byte[0]);
  static final int SYMBOL_OVERHEAD = 3;

  /** About what holding a piece costs beside its bytes. */
  private static final int UPKEEP_BYTES = 128;

  static Piece of(Segment segment) {
    return new Piece(segment.flags() & (Segment.EMPTY | Segment.FIN), segment.payload());
  }

  /** Null unless the symbol is one of {@link #symbol}. */
  static @Nullable Piece ofSymbol(byte[] symbol) {
    int end =
        symbol.length < SYMBOL_OVERHEAD
            ? Integer.MAX_VALUE
            : SYMBOL_OVERHEAD + ByteBuffer.wrap(symbol).getChar(1);
    return end > symbol.length
        ? null
        : new Piece(symbol[0], Arrays.copyOfRange(symbol, SYMBOL_OVERHEAD, end));
  }

  boolean hasData() {
    return flags == 0;
  }

  boolean isLast() {
    return flags == Segment.FIN;
  }

  int weight() {
    return bytes.length + UPKEEP_BYTES;
  }

  /** For the erasure code, which pads it with zeros. */
  byte[] symbol() {
    return ByteBuffer.allocate(SYMBOL_OVERHEAD + bytes.length)
        .put((byte) flags)
        .putShort((short) bytes.length)
        .put(bytes)
        .array();
  }
}
