package io.skymesh.net.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Libc;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests both kinds of socket against the same contract, over loopback. */
@Timeout(30)
class UdpSocketTest {
  private static final Endpoint ANY = Endpoint.of(Sockets.LOOPBACK, 0);
  private static final Endpoint ANY6 = Endpoint.of("::1", 0);

  private final BlockingQueue<String> received = new LinkedBlockingQueue<>();
  private EventLoopGroup loops;
  private boolean batching;

  private final UdpSocket.Receiver receiver =
      new UdpSocket.Receiver() {
        @Override
        public void onDatagram(ByteBuffer bytes, Endpoint sender) {
          received.add(sender + " " + bytes.remaining() + " " + bytes.getInt());
        }

        @Override
        public void onBurstEnd() {}
      };

  private void use(boolean wantBatching) {
    assumeTrue(Sockets.hasEpoll() || !wantBatching, "needs Linux");
    batching = wantBatching;
    loops =
        batching
            ? Sockets.loops("test", 1)
            : new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
  }

  private UdpSocket open(Endpoint bind) throws IOException {
    return batching
        ? new BatchingSocket(loops.next(), bind, UdpSocket.MAX_BYTES, receiver)
        : new NioSocket(loops.next(), bind, receiver);
  }

  @AfterEach
  void close() {
    if (loops != null) {
      Sockets.close(loops);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void carriesMoreThanABatchInOrderByUnicastAndMulticast(boolean kind) throws Exception {
    use(kind);
    List<String> expected = new ArrayList<>();
    for (Endpoint bind : List.of(ANY, Endpoint.of("239.255.7.7", 0))) {
      loops
          .submit(
              () -> {
                UdpSocket target = open(bind);
                UdpSocket source = open(ANY);
                source.sendMulticastOn(Sockets.LOOPBACK);
                if (!bind.equals(ANY)) {
                  target.join(Sockets.LOOPBACK);
                }
                for (int i = 0; i < 70; i++) {
                  int length = i == 0 ? UdpSocket.MAX_BYTES : 4 + i;
                  source.send(
                      ByteBuffer.allocate(length).putInt(i).array(), length, target.local());
                  expected.add(source.local() + " " + length + " " + i);
                }
                source.flush();
                return null;
              })
          .get();
      for (String datagram : expected) {
        assertThat(received.take()).isEqualTo(datagram);
      }
      expected.clear();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPortIsRefusedWhileInUseAndFreedWithItsLoop(boolean kind) throws Exception {
    use(kind);
    Endpoint taken = loops.submit(() -> open(ANY).local()).get();
    assertThatThrownBy(() -> loops.submit(() -> open(taken)).get()).hasMessageContaining("in use");
    Sockets.close(loops);
    use(kind);
    assertThat(loops.submit(() -> open(taken).local()).get()).isEqualTo(taken);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThreadCarriesBothFamiliesInTurn(boolean kind) throws Exception {
    assumeIpv6();
    use(kind);
    for (String host : List.of("127.0.0.1", "[::1]", "127.0.0.1", "[::1]")) {
      int port =
          loops
              .submit(
                  () -> {
                    UdpSocket source = open(Endpoint.of(host, 0));
                    source.send(new byte[] {0, 0, 0, 5}, 4, open(Endpoint.of(host, 0)).local());
                    source.flush();
                    return source.local().port();
                  })
              .get();
      assertThat(received.take()).isEqualTo(host + ":" + port + " 4 5");
    }
  }

  @Test
  void ipv6MulticastOnLoopbackIsBoundToItWithAHopLimitOfZero() throws IOException {
    assumeIpv6();
    use(true);
    int socket = LinuxSockets.udp(ANY6);
    LinuxSockets.sendMulticastOn(socket, ANY6.address());
    byte[] hops = {9, 9, 9, 9};
    byte[] index = {9, 9, 9, 9};
    Libc.call("getsockopt", socket, 41, 18, hops, new byte[] {4, 0, 0, 0});
    Libc.call("getsockopt", socket, 41, 17, index, new byte[] {4, 0, 0, 0});
    Libc.close(socket);
    assertThat(hops).containsOnly(0);
    assertThat(index).as("loopback is interface 1").containsExactly(1, 0, 0, 0);
  }

  private static void assumeIpv6() throws IOException {
    assumeTrue(NetworkInterface.getByInetAddress(ANY6.address()) != null, "needs IPv6");
  }

  @Test
  void multicastOnLoopbackHasATimeToLiveOfZero() throws IOException {
    use(true);
    int socket = LinuxSockets.udp(ANY);
    LinuxSockets.sendMulticastOn(socket, Sockets.LOOPBACK);
    byte[] ttl = {9, 9, 9, 9};
    Libc.call("getsockopt", socket, 0, 33, ttl, new byte[] {4, 0, 0, 0});
    Libc.close(socket);
    assertThat(ttl).containsOnly(0);
  }
}
