package io.skymesh.net.udp;

import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Libc;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The native memory of {@code recvmmsg} and {@code sendmmsg}, as 64-bit Linux lays it out.
 *
 * <pre>
 * mmsghdr      0 name   8 name length   16 iovec   24 iovec count   56 bytes moved     64 bytes
 * iovec        0 base   8 length                                                       16 bytes
 * </pre>
 */
final class Batch {
  private static final int MAX_SLOTS = 32;
  private static final int HEADER_BYTES = 64;
  private static final int IOVEC_BYTES = 16;
  private static final int NAME_BYTES = SockAddr.BYTES;
  private static final Libc.Function RECVMMSG = Libc.Function.named("recvmmsg");
  private static final Libc.Function SENDMMSG = Libc.Function.named("sendmmsg");

  private final ByteBuffer headers =
      ByteBuffer.allocateDirect(MAX_SLOTS * HEADER_BYTES).order(ByteOrder.nativeOrder());
  private final ByteBuffer iovecs =
      ByteBuffer.allocateDirect(MAX_SLOTS * IOVEC_BYTES).order(ByteOrder.nativeOrder());
  private final ByteBuffer names = ByteBuffer.allocateDirect(MAX_SLOTS * NAME_BYTES);
  private final ByteBuffer[] payloads = new ByteBuffer[MAX_SLOTS];
  private final long headersAddress = Libc.addressOf(headers);
  private final int maxBytes;
  private int queued;
  private int queuedSocket;

  /**
   * How many slots have a buffer. Buffers are allocated on demand, because a single daemon seldom
   * needs more than a few.
   */
  private int slots;

  Batch(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Passes the datagrams that wait at a socket to the receiver, up to one full batch. */
  void receive(int socket, UdpSocket.Receiver receiver) {
    if (slots == 0) {
      grow();
    }
    int count = RECVMMSG.call(socket, headersAddress, slots, 0, 0, 0);
    for (int slot = 0; slot < count; slot++) {
      ByteBuffer payload = payloads[slot].clear().limit(headers.getInt(slot * HEADER_BYTES + 56));
      // The kernel has overwritten the length with that of this sender's address. It is reset, or a
      // later IPv6 address would be cut short.
      headers.putInt(slot * HEADER_BYTES + 8, NAME_BYTES);
      receiver.onDatagram(payload, SockAddr.get(names, slot * NAME_BYTES));
    }
    if (count == slots) {
      grow();
    }
    receiver.onBurstEnd();
  }

  void add(int socket, byte[] bytes, int length, Endpoint to) {
    if (queued == MAX_SLOTS || socket != queuedSocket) {
      send();
    }
    if (queued == slots) {
      grow();
    }
    queuedSocket = socket;
    payloads[queued].put(0, bytes, 0, length);
    iovecs.putLong(queued * IOVEC_BYTES + 8, length);
    SockAddr.put(names, queued * NAME_BYTES, to);
    queued++;
  }

  /** Sends what is queued. A datagram that the kernel refuses is skipped. */
  void send() {
    for (int done = 0; done < queued; ) {
      long first = headersAddress + (long) done * HEADER_BYTES;
      done += Math.max(1, SENDMMSG.call(queuedSocket, first, queued - done, 0, 0, 0));
    }
    queued = 0;
  }

  private void grow() {
    for (int wanted = Math.clamp(2L * slots, 2, MAX_SLOTS); slots < wanted; slots++) {
      payloads[slots] = ByteBuffer.allocateDirect(maxBytes);
      iovecs
          .putLong(slots * IOVEC_BYTES, Libc.addressOf(payloads[slots]))
          .putLong(slots * IOVEC_BYTES + 8, maxBytes);
      headers
          .putLong(slots * HEADER_BYTES, Libc.addressOf(names) + (long) slots * NAME_BYTES)
          .putInt(slots * HEADER_BYTES + 8, NAME_BYTES)
          .putLong(slots * HEADER_BYTES + 16, Libc.addressOf(iovecs) + (long) slots * IOVEC_BYTES)
          .putLong(slots * HEADER_BYTES + 24, 1);
    }
  }
}
