package io.skymesh.net.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Tests sockets on loopback that are set to segment long messages as they would on a network. */
@Timeout(30)
class AirSocketTest implements AirSocket.Listener {
  private static final long KEY = 42;
  private static final Endpoint ANY = Endpoint.of(Sockets.LOOPBACK, 0);

  private final EventLoopGroup loop = Sockets.loops("test", 1);
  private final BlockingQueue<Object> received = new LinkedBlockingQueue<>();

  @Override
  public boolean onMessage(int address, AirMessage message, Endpoint sender) {
    return !(message instanceof AirMessage.Attach attach && attach.key() != KEY)
        && received.add(message);
  }

  @Override
  public void onRefused() {
    received.add("refused");
  }

  @Override
  public void onBurstEnd() {}

  @AfterEach
  void close() {
    Sockets.close(loop);
  }

  private AirSocket open() throws Exception {
    return loop.submit(() -> new AirSocket(loop.next(), ANY, 7, this, 1_232)).get();
  }

  private void send(AirSocket from, Endpoint to, List<AirMessage> messages) {
    loop.execute(
        () -> {
          messages.forEach(message -> from.send(0, message, to));
          from.flush();
        });
  }

  private static AirMessage frame(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return new AirMessage.Transmit(0, new Frame(0, 0, 1, Frame.Kind.DATA, Trace.NONE, 0, bytes));
  }

  @Test
  void longAndShortMessagesArriveInOrderAfterAnAttachEitherWay() throws Exception {
    for (AirMessage first : List.of(new AirMessage.Attach(KEY), new AirMessage.Attached(false))) {
      List<AirMessage> messages =
          List.of(first, frame(1_500), frame(9), frame(9), frame(Frame.MAX_BYTES), frame(1_500));
      send(open(), open().udp().local(), messages);
      for (AirMessage message : messages) {
        assertThat(received.take()).usingRecursiveComparison().isEqualTo(message);
      }
    }
  }

  @Test
  void eachSegmentIsRefusedIfItsSendersAttachWas() throws Exception {
    send(open(), open().udp().local(), List.of(new AirMessage.Attach(KEY + 1), frame(1_500)));
    assertThat(List.of(received.take(), received.take(), received.take())).containsOnly("refused");
  }

  @Test
  void onlyAMessageThatExceedsTheLimitIsSplit() throws Exception {
    try (DatagramSocket plain = new DatagramSocket(0, Sockets.LOOPBACK)) {
      // A Transmit is 64 bytes longer than its frame.
      send(
          open(),
          Endpoint.of(Sockets.LOOPBACK, plain.getLocalPort()),
          List.of(frame(36), frame(36), frame(1_168), frame(1_169), frame(36)));
      List<Integer> lengths = new ArrayList<>();
      for (int i = 0; i < 5; i++) {
        DatagramPacket packet = new DatagramPacket(new byte[2_000], 2_000);
        plain.receive(packet);
        lengths.add(packet.getLength());
      }
      assertThat(lengths).containsExactly(200, 1_232, 1_232, 22 + 23, 100);
    }
  }

  @Test
  void loopbackCarriesEveryMessageWholeAndAnUnknownNetworkDoesNot() throws IOException {
    assertThat(PathMtu.maxDatagramBytes(Sockets.LOOPBACK))
        .isEqualTo(Sockets.hasEpoll() ? 65_000 : 9_284);
    assertThat(PathMtu.maxDatagramBytes(InetAddress.ofLiteral("203.0.113.1"))).isEqualTo(1_232);
  }
}
