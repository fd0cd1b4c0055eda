package io.skymesh.report.events;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Writes one DEFLATE block (RFC 1951) with Huffman codes that suit rows of numbers. The codes never
 * change, so no symbol has to be counted or stored before it is written.
 */
final class HuffmanWriter {
  /** The format allows 258, which has a symbol of its own that is not worth using. */
  static final int MAX_LENGTH = 257;

  static final int MAX_DISTANCE = 32_768;

  /** No byte of input takes more than 12 bits, and the block's header takes under 200 bytes. */
  private static final int MAX_GROWTH = 2;

  private static final int SPARE_BYTES = 256;
  private static final int END_OF_BLOCK = 256;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int[] SYMBOL_BITS = symbolBits();
  private static final int[] SYMBOL_CODES = codes(SYMBOL_BITS);
  private static final int[] DISTANCE_BITS = distanceBits();
  private static final int[] DISTANCE_CODES = codes(DISTANCE_BITS);

  private final byte[] bytes;
  private int length;
  private long pending;
  private int pendingBits;

  /**
   * Starts the block. At most the given number of bytes may be encoded between two calls of {@link
   * #take}.
   */
  HuffmanWriter(int maxInputBytes) {
    bytes = new byte[MAX_GROWTH * maxInputBytes + SPARE_BYTES];
    put(1, 1); // The last block,
    put(2, 2); // with codes of its own.
    put(SYMBOL_BITS.length - 257, 5);
    put(DISTANCE_BITS.length - 1, 5);
    // Of the 19 symbols for code lengths, the first three repeat a length and are not used.
    put(19 - 4, 4);
    for (int i = 0; i < 19; i++) {
      put(i < 3 ? 0 : 4, 3);
    }
    for (int[] alphabet : new int[][] {SYMBOL_BITS, DISTANCE_BITS}) {
      for (int bits : alphabet) {
        put(reversed(bits, 4), 4);
      }
    }
  }

  void literal(byte value) {
    symbol(value & 0xff);
  }

  /** Repeats 3 to {@link #MAX_LENGTH} bytes that start up to {@link #MAX_DISTANCE} bytes back. */
  void match(int count, int distance) {
    // Lengths have four symbols for each number of extra bits, and distances have two.
    int rest = count - 3;
    int extra = Math.max(highestBit(rest) - 2, 0);
    symbol(257 + 4 * extra + (rest >> extra));
    put(rest & ((1 << extra) - 1), extra);
    rest = distance - 1;
    extra = Math.max(highestBit(rest) - 1, 0);
    int symbol = 2 * extra + (rest >> extra);
    put(
        DISTANCE_CODES[symbol] | (rest & ((1 << extra) - 1)) << DISTANCE_BITS[symbol],
        DISTANCE_BITS[symbol] + extra);
  }

  /** Ends the block, and fills its last byte. */
  void end() {
    symbol(END_OF_BLOCK);
    put(0, -pendingBits & 7);
  }

  /** Returns the whole bytes that have not been taken yet. */
  byte[] take() {
    byte[] taken = Arrays.copyOf(bytes, length);
    length = 0;
    return taken;
  }

  private void symbol(int symbol) {
    put(SYMBOL_CODES[symbol], SYMBOL_BITS[symbol]);
  }

  private void put(int value, int bits) {
    long all = pending | (long) value << pendingBits;
    int allBits = pendingBits + bits;
    LONGS.set(bytes, length, all);
    length += allBits >> 3;
    pending = all >>> (allBits & ~7);
    pendingBits = allBits & 7;
  }

  private static int highestBit(int value) {
    return 31 - Integer.numberOfLeadingZeros(value);
  }

  /** Digits and short matches are common. The lengths use up all codes, as decoders require. */
  private static int[] symbolBits() {
    int[] bits = new int[286];
    Arrays.fill(bits, 12);
    Arrays.fill(bits, 'A' - 1, 'z' + 5, 11);
    Arrays.fill(bits, '0', '9' + 1, 4);
    Arrays.fill(bits, 258, 274, 6);
    bits[','] = 5;
    bits['.'] = 7;
    bits['\n'] = 7;
    return bits;
  }

  private static int[] distanceBits() {
    int[] bits = new int[30];
    Arrays.fill(bits, 5);
    // The row before is usually 65 to 128 bytes back.
    Arrays.fill(bits, 12, 14, 4);
    return bits;
  }

  /** The canonical codes of section 3.2.2, each with its first bit lowest. */
  private static int[] codes(int[] lengths) {
    int[] codes = new int[lengths.length];
    for (int bits = 1, next = 0; bits < 16; bits++, next <<= 1) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == bits) {
          codes[symbol] = reversed(next++, bits);
        }
      }
    }
    return codes;
  }

  private static int reversed(int code, int bits) {
    return Integer.reverse(code) >>> (Integer.SIZE - bits);
  }
}
