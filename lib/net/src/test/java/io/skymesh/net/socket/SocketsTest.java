package io.skymesh.net.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.EventLoopGroup;
import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class SocketsTest {
  private static final InetAddress IPV4 = InetAddress.ofLiteral("192.0.2.1");
  private static final InetAddress IPV6 = InetAddress.ofLiteral("2001:db8::1");

  private final EventLoopGroup loop = Sockets.loops("test", 1);
  private final BlockingQueue<SocketAddress> peers = new LinkedBlockingQueue<>();

  @AfterEach
  void close() {
    Sockets.close(loop);
  }

  private InetSocketAddress listen(String address) throws IOException {
    assumeTrue(
        NetworkInterface.getByInetAddress(InetAddress.ofLiteral("::1")) != null, "needs IPv6");
    return (InetSocketAddress)
        Sockets.listen(
                loop,
                Sockets.parse(address),
                pipeline -> peers.add(pipeline.channel().remoteAddress()))
            .localAddress();
  }

  @ParameterizedTest
  @CsvSource({
    "[::1]:7401, ::1, 7401",
    "[::]:0, ::, 0",
    "[2001:db8::a]:65535, 2001:db8::a, 65535",
    "0.0.0.0:7400, 0.0.0.0, 7400",
    "demo-controller.svc:1, demo-controller.svc, 1"
  })
  void readsAndWritesAnAddress(String text, String host, int port) {
    assertThat(Sockets.parse(text)).isEqualTo(InetSocketAddress.createUnresolved(host, port));
    assertThat(Sockets.format(Sockets.parse(text))).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "::1:7400",
        "[::1]",
        "[]:1",
        "[::1:1",
        "[:::]:1",
        "[1.2.3.4]:1",
        "[cafe]:1",
        "[::1]:65536",
        "[fe80::1%lo]:1"
      })
  void refusesAMalformedAddress(String text) {
    assertThatThrownBy(() -> Sockets.parse(text)).isInstanceOf(BadInputException.class);
  }

  @Test
  void anIpv6AddressIsWrittenInBracketsWithoutItsScope() {
    InetSocketAddress scoped = new InetSocketAddress(InetAddress.ofLiteral("fd00::2%1"), 80);
    assertThat(Sockets.format(scoped)).isEqualTo("[fd00::2]:80");
    assertThat(Sockets.httpUrl(scoped, IPV4)).isEqualTo("http://[fd00::2]:80");
    InetSocketAddress any = new InetSocketAddress(InetAddress.ofLiteral("::"), 80);
    assertThat(Sockets.httpUrl(any, IPV6)).isEqualTo("http://[2001:db8::1]:80");
    assertThat(Sockets.httpUrl(any, Sockets.LOOPBACK)).isEqualTo("http://127.0.0.1:80");
  }

  @ParameterizedTest
  @CsvSource({"[::], [::1]", "[::], 127.0.0.1", "[::1], [::1]", "0.0.0.0, 127.0.0.1"})
  void aServerSeesItsClientInThatOnesFamily(String server, String client) throws Exception {
    int port = listen(server + ":0").getPort();
    try (Socket socket = new Socket(InetAddress.ofLiteral(client), port)) {
      assertThat(peers.take()).isEqualTo(socket.getLocalSocketAddress());
    }
  }

  @Test
  void theIpv4WildcardListensOnIpv4Only() throws IOException {
    assertThat(listen("0.0.0.0:0").getAddress()).isEqualTo(InetAddress.ofLiteral("0.0.0.0"));
  }

  @Test
  void aHostWithBothFamiliesIsReachedInThePreferredOneIfThatHasARoute() {
    for (List<InetAddress> both : List.of(List.of(IPV4, IPV6), List.of(IPV6, IPV4))) {
      assertThat(AddressSelection.choose(both, false, _ -> true)).isEqualTo(IPV4);
      assertThat(AddressSelection.choose(both, true, _ -> true)).isEqualTo(IPV6);
      assertThat(AddressSelection.choose(both, false, IPV6::equals)).isEqualTo(IPV6);
      assertThat(AddressSelection.choose(both, true, IPV4::equals)).isEqualTo(IPV4);
      assertThat(AddressSelection.choose(both, true, _ -> false)).isEqualTo(both.getFirst());
    }
  }
}
