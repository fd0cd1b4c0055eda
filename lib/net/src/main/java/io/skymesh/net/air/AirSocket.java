package io.skymesh.net.air;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirCodec;
import io.skymesh.core.air.AirMessage;
import io.skymesh.net.segment.MessageSegment;
import io.skymesh.net.segment.Reassembler;
import io.skymesh.net.segment.Segmenter;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.udp.UdpSocket;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A UDP socket for the {@link AirMessage}s of one run. It must be opened and used on one event
 * loop.
 *
 * <p>Consecutive messages to the same endpoint share a datagram. The kernel spends more on a
 * datagram than the model spends on a hop, so a host that falls behind gets faster as its backlog
 * grows.
 *
 * <p>A message that is longer than {@link PathMtu} allows is split into {@link MessageSegment}s.
 * Segments are accepted only from a sender whose {@code Attach} or {@code Attached} the listener
 * has accepted on this socket, so an unknown sender cannot make the socket buffer anything.
 */
public final class AirSocket {
  private final UdpSocket udp;
  private final long runId;
  private final Listener listener;
  private final int maxDatagramBytes;
  private final Segmenter segmenter;
  private final Reassembler reassembler;
  private final ByteBuffer pending;
  private Endpoint pendingTo = new Endpoint(0, 0, 0);

  /** Receives the messages that arrive at the socket. */
  public interface Listener {
    /** Handles a well-formed message of this run, or returns false to refuse it. */
    boolean onMessage(int address, AirMessage message, Endpoint sender);

    /** Is called once for each datagram of which any part was malformed or refused. */
    void onRefused();

    /** Called after each burst of messages. */
    void onBurstEnd();
  }

  /**
   * Opens a socket.
   *
   * @param local the address of the interface, which is not the bound one for a multicast group
   */
  public AirSocket(EventLoop loop, Endpoint bind, InetAddress local, long runId, Listener listener)
      throws IOException {
    this(loop, bind, runId, listener, PathMtu.maxDatagramBytes(local));
  }

  AirSocket(EventLoop loop, Endpoint bind, long runId, Listener listener, int maxDatagramBytes)
      throws IOException {
    int bufferBytes = Math.max(maxDatagramBytes, UdpSocket.MAX_BYTES);
    pending = ByteBuffer.allocate(bufferBytes + AirCodec.MAX_BYTES);
    this.runId = runId;
    this.listener = listener;
    this.maxDatagramBytes = maxDatagramBytes;
    segmenter = new Segmenter(runId, ThreadLocalRandom.current().nextLong());
    reassembler = new Reassembler(runId);
    udp =
        UdpSocket.open(
            loop,
            bind,
            bufferBytes,
            new UdpSocket.Receiver() {
              @Override
              public void onDatagram(ByteBuffer bytes, Endpoint sender) {
                if (!receive(bytes, sender)) {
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

  /** Queues a message. It is sent by the next {@link #flush} at the latest. */
  public void send(int address, AirMessage message, Endpoint to) {
    int before = pending.position();
    AirCodec.encode(new AirCodec.Envelope(runId, address, message), pending);
    if (pending.position() > packedBytes(to) || !to.equals(pendingTo)) {
      emit(before);
    }
    pendingTo = to;
  }

  public void flush() {
    emit(pending.position());
    udp.flush();
  }

  /** A socket on another interface of this host has no room for loopback's long datagrams. */
  private int packedBytes(Endpoint to) {
    return to.isLoopbackOrGroup()
        ? maxDatagramBytes
        : Math.min(maxDatagramBytes, UdpSocket.MAX_BYTES);
  }

  /** Sends the first {@code length} pending bytes, and keeps the rest. */
  private void emit(int length) {
    if (length == 0) {
      return;
    }
    if (length <= maxDatagramBytes) {
      udp.send(pending.array(), length, pendingTo);
    } else {
      segmenter.split(pending.array(), length, (bytes, size) -> udp.send(bytes, size, pendingTo));
    }
    pending.flip().position(length).compact();
  }

  private boolean receive(ByteBuffer datagram, Endpoint sender) {
    return MessageSegment.isSegment(datagram)
        ? reassembler.accept(datagram, sender, this::unpack)
        : unpack(datagram, sender);
  }

  private boolean unpack(ByteBuffer bytes, Endpoint sender) {
    boolean allTaken = true;
    do {
      AirCodec.Envelope envelope = AirCodec.decode(bytes);
      if (envelope == null || envelope.runId() != runId) {
        return false;
      }
      AirMessage message = envelope.message();
      boolean taken = listener.onMessage(envelope.address(), message, sender);
      if (taken
          && (message instanceof AirMessage.Attach || message instanceof AirMessage.Attached)) {
        reassembler.admit(sender);
      }
      allTaken &= taken;
    } while (bytes.hasRemaining());
    return allTaken;
  }
}
