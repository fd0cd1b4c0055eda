package io.skymesh.protocols.olsr;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.wire.ControlPacket;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The body of a HELLO message (section 6.1).
 *
 * @param addresses the neighbours
 * @param codes each neighbour's link code, with the neighbour type in bits 2 and 3 and the link
 *     type in bits 0 and 1
 */
record Hello(long intervalNs, int willingness, int[] addresses, int[] codes) {
  static final int ASYM_LINK = 1;
  static final int SYM_LINK = 2;
  static final int LOST_LINK = 3;
  static final int NOT_NEIGH = 0;
  static final int SYM_NEIGH = 1;
  static final int MPR_NEIGH = 2;

  static int code(int neighbourType, int linkType) {
    return neighbourType << 2 | linkType;
  }

  /** The link code that this message gives a node, or 0 if it does not list the node. */
  int codeOf(int address) {
    int code = 0;
    for (int i = 0; i < addresses.length; i++) {
      code = addresses[i] == address ? codes[i] : code;
    }
    return code;
  }

  /**
   * Decodes a body, or returns null if it is malformed. Links with an undefined code are skipped.
   */
  static @Nullable Hello read(byte[] body) {
    try {
      ByteBuffer in = ByteBuffer.wrap(body);
      in.getShort();
      long intervalNs = Message.timeNs(in.get());
      int willingness = in.get() & 0xff;
      int[] addresses = new int[in.remaining() / 4];
      int[] codes = new int[addresses.length];
      int count = 0;
      while (in.hasRemaining()) {
        int code = in.getChar() >> 8;
        for (int left = in.getChar() / 4 - 1; left > 0; left--) {
          int address = ControlPacket.getNode(in);
          if (code >> 2 <= MPR_NEIGH && code != code(NOT_NEIGH, SYM_LINK)) {
            addresses[count] = address;
            codes[count++] = code;
          }
        }
      }
      return new Hello(
          intervalNs, willingness, Arrays.copyOf(addresses, count), Arrays.copyOf(codes, count));
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      return null;
    }
  }

  /** Encodes a body from the link code of each neighbour. */
  static byte[] body(long intervalNs, int willingness, Map<Integer, Integer> codes) {
    Map<Integer, List<Integer>> groups = new TreeMap<>();
    codes.forEach(
        (address, code) -> groups.computeIfAbsent(code, _ -> new ArrayList<>()).add(address));
    ByteBuffer out =
        ByteBuffer.allocate(4 * (1 + groups.size() + codes.size()))
            .putShort((short) 0)
            .put(Message.timeField(intervalNs))
            .put((byte) willingness);
    groups.forEach(
        (code, addresses) -> {
          out.putInt(code << 24 | 4 * (1 + addresses.size()));
          addresses.forEach(address -> out.putInt(MeshAddress.of(address)));
        });
    return out.array();
  }
}
