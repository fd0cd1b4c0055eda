package io.skymesh.protocols.aerotp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A systematic Reed-Solomon code over GF(256), from a Cauchy matrix. A block with k data symbols
 * can be rebuilt from any k of its data and parity symbols. Shorter symbols count as padded with
 * zeros.
 */
final class ErasureCode {
  static final int BLOCK = 16;
  static final int MAX_PARITY = 32;

  /** The adaptive strength is chosen so that at most this share of blocks cannot be rebuilt. */
  private static final double RESIDUAL = 1e-3;

  private static final int POLYNOMIAL = 0x11d;
  private static final int[] LOG = new int[256];
  private static final byte[] POWER = new byte[2 * 255];

  static {
    int value = 1;
    for (int exponent = 0; exponent < 255; exponent++) {
      LOG[value] = exponent;
      POWER[exponent] = (byte) value;
      POWER[exponent + 255] = (byte) value;
      value = value < 0x80 ? value << 1 : (value << 1) ^ POLYNOMIAL;
    }
  }

  private ErasureCode() {}

  static byte[] parity(List<byte[]> data, int row) {
    byte[] sum = new byte[data.stream().mapToInt(symbol -> symbol.length).max().orElse(0)];
    for (int column = 0; column < data.size(); column++) {
      addTimes(sum, 0, data.get(column), weight(row, column));
    }
    return sum;
  }

  /**
   * Rebuilds a block's missing data symbols. The result is empty if there is too little parity. The
   * keys of the maps are positions in the block.
   */
  static Map<Integer, byte[]> recover(
      int columns, Map<Integer, byte[]> data, Map<Integer, byte[]> parity) {
    int[] missing =
        IntStream.range(0, columns).filter(column -> !data.containsKey(column)).toArray();
    int count = missing.length;
    if (count > parity.size()) {
      return Map.of();
    }
    int length =
        Stream.concat(data.values().stream(), parity.values().stream())
            .mapToInt(symbol -> symbol.length)
            .max()
            .orElse(0);
    List<byte[]> equations = new ArrayList<>();
    parity.entrySet().stream()
        .limit(count)
        .forEach(
            row -> {
              byte[] equation = new byte[count + length];
              for (int i = 0; i < count; i++) {
                equation[i] = (byte) weight(row.getKey(), missing[i]);
              }
              addTimes(equation, count, row.getValue(), 1);
              data.forEach(
                  (column, symbol) ->
                      addTimes(equation, count, symbol, weight(row.getKey(), column)));
              equations.add(equation);
            });
    eliminate(equations);
    Map<Integer, byte[]> found = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      found.put(missing[i], Arrays.copyOfRange(equations.get(i), count, count + length));
    }
    return found;
  }

  /** The least parity with which a block nearly always survives independent losses. */
  static int strengthFor(int columns, double loss) {
    int parity = 0;
    while (parity < MAX_PARITY && 1 - atMost(parity, columns + parity, loss) > RESIDUAL) {
      parity++;
    }
    return parity;
  }

  private static double atMost(int lost, int sent, double loss) {
    double term = StrictMath.pow(1 - loss, sent);
    double sum = term;
    for (int i = 1; i <= lost && term > 0; i++) {
      term *= (sent - i + 1) * loss / (i * (1 - loss));
      sum += term;
    }
    return sum;
  }

  /** Every square part of a Cauchy matrix has an inverse, so no pivot is 0. */
  private static void eliminate(List<byte[]> equations) {
    for (int pivot = 0; pivot < equations.size(); pivot++) {
      byte[] unit = new byte[equations.get(pivot).length];
      addTimes(unit, 0, equations.get(pivot), inverse(equations.get(pivot)[pivot] & 0xff));
      for (byte[] other : equations) {
        addTimes(other, 0, unit, other[pivot] & 0xff);
      }
      equations.set(pivot, unit);
    }
  }

  private static int weight(int row, int column) {
    return inverse((BLOCK + row) ^ column);
  }

  private static int inverse(int value) {
    return POWER[255 - LOG[value]] & 0xff;
  }

  private static void addTimes(byte[] sum, int offset, byte[] symbol, int factor) {
    for (int i = 0; i < symbol.length && factor != 0; i++) {
      if (symbol[i] != 0) {
        sum[offset + i] ^= POWER[LOG[factor] + LOG[symbol[i] & 0xff]];
      }
    }
  }
}
