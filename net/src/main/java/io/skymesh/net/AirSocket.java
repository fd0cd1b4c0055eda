package io.skymesh.net;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirCodec;
import io.skymesh.core.air.AirMessage;
import io.skymesh.net.udp.Endpoint;
import io.skymesh.net.udp.UdpSocket;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A UDP socket for the {@link AirMessage}s of one run. Opened and used on one event loop.
 *
 * <p>Messages that follow each other to one endpoint share a datagram. A datagram costs the kernel
 * more than a hop costs the model, so a host that falls behind gets faster as its backlog grows.
 */
public final class AirSocket {
  /** Off loopback, packing stops short of any usual MTU. */
  private static final int PACKED_BYTES_ON_A_NETWORK = 1_200;

  private final UdpSocket udp;
  private final long runId;
  private final int packedBytes;
  private final ByteBuffer pending = ByteBuffer.allocate(2 * UdpSocket.MAX_BYTES);
  private Endpoint pendingTo = new Endpoint(0, 0);

  /** Takes what arrives. */
  public interface Listener {
    /** Takes a well-formed message of this run, or returns false to refuse it. */
    boolean onMessage(int address, AirMessage message, Endpoint sender);

    /** Called once for each datagram that was, wholly or in part, garbage or refused. */
    void onRefused();

    /** Called after each burst of messages. */
    void onBurstEnd();
  }

  public AirSocket(EventLoop loop, Endpoint bind, long runId, Listener listener)
      throws IOException {
    this.runId = runId;
    packedBytes =
        bind.address().isLoopbackAddress() ? UdpSocket.MAX_BYTES : PACKED_BYTES_ON_A_NETWORK;
    udp =
        UdpSocket.open(
            loop,
            bind,
            new UdpSocket.Receiver() {
              @Override
              public void onDatagram(ByteBuffer bytes, Endpoint sender) {
                if (!unpack(bytes, sender, listener)) {
                  listener.onRefused();
                }
              }

              @Override
              public void onBurstEnd() {
                listener.onBurstEnd();
              }
            });
  }

  public UdpSocket udp() {
    return udp;
  }

  /** Queues a message until {@link #flush} at the latest. */
  public void send(int address, AirMessage message, Endpoint to) {
    int before = pending.position();
    AirCodec.encode(new AirCodec.Envelope(runId, address, message), pending);
    if (pending.position() > packedBytes || !to.equals(pendingTo)) {
      emit(before);
    }
    pendingTo = to;
  }

  public void flush() {
    emit(pending.position());
    udp.flush();
  }

  /** Sends the first so many pending bytes, and keeps the rest. */
  private void emit(int length) {
    if (length > 0) {
      udp.send(pending.array(), length, pendingTo);
      pending.flip().position(length).compact();
    }
  }

  private boolean unpack(ByteBuffer bytes, Endpoint sender, Listener listener) {
    boolean allTaken = true;
    do {
      AirCodec.Envelope envelope = AirCodec.decode(bytes);
      if (envelope == null || envelope.runId() != runId) {
        return false;
      }
      allTaken &= listener.onMessage(envelope.address(), envelope.message(), sender);
    } while (bytes.hasRemaining());
    return allTaken;
  }
}
