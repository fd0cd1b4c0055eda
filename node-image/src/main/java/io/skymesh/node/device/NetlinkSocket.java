package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.net.socket.DescriptorWatch;
import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A netlink socket, which stays in the network namespace in which it was opened. */
final class NetlinkSocket {
  static final int ROUTE = 0;
  static final int NETFILTER = 12;

  private static final Libc.Function READ = Libc.Function.named("read");
  private static final Libc.Function WRITE = Libc.Function.named("write");
  private static final short AF_NETLINK = 16;
  private static final int SOCK_DGRAM = 2;
  private static final int SOL_SOCKET = 1;
  private static final int SO_RCVBUF = 8;
  private static final int RECEIVE_BUFFER_BYTES = 1 << 20;
  private static final int NLMSG_ERROR = 2;
  private static final int EIO = 5;
  private static final int BUFFER_BYTES = 16 << 10;

  /** More datagrams than the receive buffer holds. A fast sender cannot hold up the loop. */
  private static final int MAX_DATAGRAMS_PER_READ = 4_096;

  private final int descriptor;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.nativeOrder());
  private final long bufferAddress = Libc.addressOf(buffer);

  /** A message from the kernel, without its header. It is valid until the socket is used again. */
  record Reply(int type, ByteBuffer body) {
    /** The error number of a failed request, or 0. */
    int error() {
      return type == NLMSG_ERROR ? -body.getInt(0) : 0;
    }

    /** The value of an attribute, in the host's byte order. Attributes follow the fixed part. */
    @Nullable ByteBuffer attribute(int fixedBytes, int wanted) {
      int at = fixedBytes;
      while (at + 4 <= body.limit() && body.getChar(at) >= 4) {
        if ((body.getChar(at + 2) & 0x3fff) == wanted) {
          return body.slice(at + 4, body.getChar(at) - 4).order(ByteOrder.nativeOrder());
        }
        at += NetlinkMessage.align(body.getChar(at));
      }
      return null;
    }
  }

  /** Opens a socket that also gets the notifications of some groups, given as a mask. */
  NetlinkSocket(int protocol, int groups) throws IOException {
    int type = SOCK_DGRAM | Libc.NON_BLOCKING | Libc.CLOSE_ON_EXEC;
    descriptor = Libc.call("socket", AF_NETLINK, type, protocol);
    byte[] value = new byte[12];
    ByteBuffer out = ByteBuffer.wrap(value).order(ByteOrder.nativeOrder());
    out.putInt(0, RECEIVE_BUFFER_BYTES);
    Libc.call("setsockopt", descriptor, SOL_SOCKET, SO_RCVBUF, value, Integer.BYTES);
    out.putShort(AF_NETLINK).putShort((short) 0).putInt(0).putInt(groups);
    Libc.call("bind", descriptor, value, value.length);
  }

  /** Runs a task on the loop whenever there is something to {@link #read}. */
  void watch(EventLoop loop, Runnable reader) {
    DescriptorWatch.watch(loop, descriptor, reader);
  }

  /** Sends messages together, and returns the first reply, which the kernel makes at once. */
  Reply request(NetlinkMessage... messages) {
    buffer.clear();
    for (NetlinkMessage message : messages) {
      message.writeTo(buffer);
    }
    boolean sent = WRITE.call(descriptor, bufferAddress, buffer.position(), 0, 0, 0) >= 0;
    buffer.clear();
    if (sent && readOne() > 0) {
      return replyAt(0);
    }
    return new Reply(NLMSG_ERROR, ByteBuffer.allocate(Integer.BYTES).putInt(0, -EIO));
  }

  /** Makes a request that must succeed. */
  void require(String what, NetlinkMessage... messages) throws IOException {
    int error = request(messages).error();
    if (error != 0) {
      throw new IOException(what + ": netlink error " + error);
    }
  }

  /** Hands over the waiting messages. Returns false if the kernel may have had to drop others. */
  boolean read(Consumer<Reply> receiver) {
    boolean complete = true;
    for (int i = 0; i < MAX_DATAGRAMS_PER_READ; i++) {
      int length = readOne();
      if (length < 0) {
        // An overflow fails one read. An empty socket fails every read.
        length = readOne();
        if (length < 0) {
          break;
        }
        complete = false;
      }
      int at = 0;
      while (at + NetlinkMessage.HEADER_BYTES <= length && buffer.getInt(at) <= length - at) {
        receiver.accept(replyAt(at));
        at += NetlinkMessage.align(buffer.getInt(at));
      }
    }
    return complete;
  }

  private int readOne() {
    return READ.call(descriptor, bufferAddress, BUFFER_BYTES, 0, 0, 0);
  }

  private Reply replyAt(int at) {
    int header = NetlinkMessage.HEADER_BYTES;
    ByteBuffer body = buffer.slice(at + header, buffer.getInt(at) - header);
    return new Reply(buffer.getChar(at + 4), body.order(ByteOrder.nativeOrder()));
  }
}
