package io.skymesh.net.udp;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.skymesh.net.Libc;
import java.lang.foreign.FunctionDescriptor;
import java.lang.invoke.MethodHandle;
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
  private static final int SLOTS = 32;
  private static final int HEADER_BYTES = 64;
  private static final int IOVEC_BYTES = 16;
  private static final int NAME_BYTES = SockAddr.BYTES;
  private static final MethodHandle RECVMMSG =
      Libc.bare(
          "recvmmsg",
          FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_LONG));
  private static final MethodHandle SENDMMSG =
      Libc.bare(
          "sendmmsg", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_INT));

  private final ByteBuffer headers =
      ByteBuffer.allocateDirect(SLOTS * HEADER_BYTES).order(ByteOrder.nativeOrder());
  private final ByteBuffer iovecs =
      ByteBuffer.allocateDirect(SLOTS * IOVEC_BYTES).order(ByteOrder.nativeOrder());
  private final ByteBuffer names = ByteBuffer.allocateDirect(SLOTS * NAME_BYTES);
  private final ByteBuffer[] payloads = new ByteBuffer[SLOTS];
  private final long headersAddress = Libc.addressOf(headers);
  private int queued;
  private int queuedSocket;

  Batch() {
    for (int slot = 0; slot < SLOTS; slot++) {
      payloads[slot] = ByteBuffer.allocateDirect(UdpSocket.MAX_BYTES);
      iovecs
          .putLong(slot * IOVEC_BYTES, Libc.addressOf(payloads[slot]))
          .putLong(slot * IOVEC_BYTES + 8, UdpSocket.MAX_BYTES);
      headers
          .putLong(slot * HEADER_BYTES, Libc.addressOf(names) + (long) slot * NAME_BYTES)
          .putInt(slot * HEADER_BYTES + 8, NAME_BYTES);
      headers
          .putLong(slot * HEADER_BYTES + 16, Libc.addressOf(iovecs) + (long) slot * IOVEC_BYTES)
          .putLong(slot * HEADER_BYTES + 24, 1);
    }
  }

  /** Hands on what is waiting at a socket, up to a full batch. */
  void receive(int socket, UdpSocket.Receiver receiver) {
    int count;
    try {
      count = (int) RECVMMSG.invokeExact(socket, headersAddress, SLOTS, 0, 0L);
    } catch (Throwable e) {
      throw Libc.misdeclared(e);
    }
    for (int slot = 0; slot < count; slot++) {
      ByteBuffer payload = payloads[slot].clear().limit(headers.getInt(slot * HEADER_BYTES + 56));
      // The kernel has stored this address's length, which would cut an IPv6 address short later.
      headers.putInt(slot * HEADER_BYTES + 8, NAME_BYTES);
      receiver.onDatagram(payload, SockAddr.get(names, slot * NAME_BYTES));
    }
    receiver.onBurstEnd();
  }

  void add(int socket, byte[] bytes, int length, Endpoint to) {
    if (queued == SLOTS || socket != queuedSocket) {
      send();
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
      try {
        done +=
            Math.max(
                1,
                (int)
                    SENDMMSG.invokeExact(
                        queuedSocket,
                        headersAddress + (long) done * HEADER_BYTES,
                        queued - done,
                        0));
      } catch (Throwable e) {
        throw Libc.misdeclared(e);
      }
    }
    queued = 0;
  }
}
