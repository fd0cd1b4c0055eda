package io.skymesh.net;

import io.netty.channel.EventLoop;
import io.skymesh.core.air.AirCodec;
import io.skymesh.core.air.AirMessage;
import io.skymesh.net.udp.Endpoint;
import io.skymesh.net.udp.UdpSocket;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A UDP socket for the {@link AirMessage}s of one run. Opened and used on one event loop. */
public final class AirSocket {
  private final UdpSocket udp;
  private final long runId;
  private final SocketCounter counter;

  /** Takes what arrives. */
  public interface Listener {
    /** Takes a well-formed message of this run, or returns false to refuse it. */
    boolean onMessage(int address, AirMessage message, Endpoint sender);

    /** Called after each burst of messages. */
    void onBurstEnd();
  }

  public AirSocket(
      EventLoop loop, Endpoint bind, long runId, SocketCounter counter, Listener listener)
      throws IOException {
    this.runId = runId;
    this.counter = counter;
    udp =
        UdpSocket.open(
            loop,
            bind,
            new UdpSocket.Receiver() {
              @Override
              public void onDatagram(ByteBuffer bytes, Endpoint sender) {
                AirCodec.Datagram datagram = AirCodec.decode(bytes);
                if (datagram != null
                    && datagram.runId() == runId
                    && listener.onMessage(datagram.address(), datagram.message(), sender)) {
                  counter.received(datagram.message());
                } else {
                  counter.refused();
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

  /** Queues a message. One that the host loses shows as sent and never received. */
  public void send(int address, AirMessage message, Endpoint to) {
    counter.sent(message);
    ByteBuffer bytes = udp.claim();
    AirCodec.encode(new AirCodec.Datagram(runId, address, message), bytes);
    udp.send(bytes, to);
  }

  public void flush() {
    udp.flush();
  }
}
