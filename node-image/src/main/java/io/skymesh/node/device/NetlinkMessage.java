package io.skymesh.node.device;

import io.skymesh.net.socket.Libc;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** Builds a netlink request: a header, the fixed part of its family, and attributes. */
final class NetlinkMessage {
  static final int HEADER_BYTES = 16;
  static final int AF_INET = 2;
  static final int AF_INET6 = 10;
  static final int ACK = 4;
  static final int CREATE = 0x400;
  static final int REPLACE = 0x100;
  static final int EXCLUSIVE = 0x200;

  private static final int REQUEST = 1;
  private static final int NESTED = 0x8000;
  private static final int MAX_BYTES = 512;

  private final ByteBuffer out = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.nativeOrder());

  /** Starts a message whose fixed part has the given bytes, followed by zeros up to its length. */
  NetlinkMessage(int type, int flags, int fixedBytes, int... fixed) {
    out.putInt(0).putShort((short) type).putShort((short) (REQUEST | flags)).position(HEADER_BYTES);
    for (int value : fixed) {
      out.put((byte) value);
    }
    out.position(HEADER_BYTES + fixedBytes);
  }

  static int family(byte[] address) {
    return address.length == Integer.BYTES ? AF_INET : AF_INET6;
  }

  static int align(int length) {
    return (length + 3) & ~3;
  }

  NetlinkMessage bytes(int type, byte[] value) {
    out.putShort((short) (4 + value.length)).putShort((short) type).put(value);
    out.position(align(out.position()));
    return this;
  }

  NetlinkMessage text(int type, String value) {
    return bytes(type, Libc.text(value));
  }

  /** Adds a number in the host's byte order. */
  NetlinkMessage number(int type, int value) {
    return bytes(type, ByteBuffer.allocate(4).order(ByteOrder.nativeOrder()).putInt(value).array());
  }

  NetlinkMessage bigEndian(int type, int value) {
    return bytes(type, ByteBuffer.allocate(4).putInt(value).array());
  }

  NetlinkMessage bigEndianShort(int type, int value) {
    return bytes(type, ByteBuffer.allocate(2).putShort((short) value).array());
  }

  NetlinkMessage nested(int type, Consumer<NetlinkMessage> content) {
    int start = out.position();
    out.putShort((short) 0).putShort((short) (type | NESTED));
    content.accept(this);
    out.putShort(start, (short) (out.position() - start));
    return this;
  }

  void writeTo(ByteBuffer target) {
    target.put(out.putInt(0, out.position()).slice(0, out.position()));
  }
}
