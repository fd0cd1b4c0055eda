package io.skymesh.net.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.Sockets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class TcpConnectionTest {
  private final EventLoop loop = TcpLoops.open("test");
  private final End server = new End();
  private final End client = new End();

  private static final class End implements TcpConnection.Listener {
    final CompletableFuture<TcpConnection> open = new CompletableFuture<>();
    final CompletableFuture<Exception> closed = new CompletableFuture<>();
    final ByteArrayOutputStream received = new ByteArrayOutputStream();

    @Override
    public void onOpen(TcpConnection connection) {
      open.complete(connection);
    }

    @Override
    public void onBytes(ByteBuffer bytes) throws IOException {
      byte[] copy = new byte[bytes.remaining()];
      bytes.get(copy);
      received.write(copy);
    }

    @Override
    public void onClosed(Exception cause) {
      closed.complete(cause);
    }
  }

  @AfterEach
  void close() {
    Sockets.close(loop);
  }

  private InetSocketAddress listen(String host) {
    return TcpAcceptor.listen(loop, Sockets.parse(host + ":0"), () -> server);
  }

  private void connect(InetSocketAddress address) {
    loop.execute(() -> TcpConnection.connect(loop, address, client));
  }

  @Test
  void moreThanTheSocketsHoldArrivesInOrderBeforeTheClose() throws Exception {
    byte[] bytes = new byte[24_000_001];
    new Random(1).nextBytes(bytes);
    connect(listen("127.0.0.1"));
    TcpConnection sender = client.open.get();
    // The receiver shares the loop, so it reads nothing during this task.
    boolean backedUp =
        loop.submit(
                () -> {
                  sender.write(bytes);
                  sender.write(new byte[] {7});
                  sender.closeWhenSent();
                  return sender.isBackedUp();
                })
            .get();
    assertThat(backedUp).isTrue();
    assertThat(server.closed.get()).isNull();
    assertThat(ByteBuffer.wrap(server.received.toByteArray()))
        .isEqualTo(ByteBuffer.allocate(bytes.length + 1).put(bytes).put((byte) 7).flip());
  }

  @ParameterizedTest
  @CsvSource({"[::], ::1", "[::], 127.0.0.1", "[::1], ::1", "0.0.0.0, 127.0.0.1"})
  void bothEndsAreInTheClientsFamily(String listening, String host) throws Exception {
    assumeTrue(
        NetworkInterface.getByInetAddress(InetAddress.ofLiteral("::1")) != null, "needs IPv6");
    InetAddress address = InetAddress.ofLiteral(host);
    connect(new InetSocketAddress(address, listen(listening).getPort()));
    assertThat(client.open.get().localAddress().getAddress()).isEqualTo(address);
    assertThat(server.open.get().localAddress().getAddress()).isEqualTo(address);
  }

  @Test
  void aRefusalEndsTheAttemptWithItsCause() throws Exception {
    try (Socket notListening = new Socket()) {
      notListening.bind(new InetSocketAddress(Sockets.LOOPBACK, 0));
      connect((InetSocketAddress) notListening.getLocalSocketAddress());
      assertThat(client.closed.get()).isInstanceOf(ConnectException.class);
    }
    assertThat(client.open).isNotDone();
  }

  @Test
  void aNameWithoutAnAddressEndsTheAttemptWithItsCause() throws Exception {
    connect(InetSocketAddress.createUnresolved("controller.invalid", 1));
    assertThat(client.closed.get()).isInstanceOf(UnknownHostException.class);
  }

  @Test
  void aResetIsDistinguishedFromAClose() throws Exception {
    try (Socket other = new Socket(Sockets.LOOPBACK, listen("127.0.0.1").getPort())) {
      server.open.get();
      other.setSoLinger(true, 0);
    }
    assertThat(server.closed.get()).hasMessageContaining("reset");
  }

  @Test
  void theEndOfTheLoopClosesItsConnectionsAndItsListeningSocket() throws Exception {
    InetSocketAddress address = listen("127.0.0.1");
    try (Socket other = new Socket(address.getAddress(), address.getPort())) {
      server.open.get();
      loop.shutdownGracefully().sync();
      assertThat(other.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(server.closed.get()).isNull();
    assertThatThrownBy(() -> new Socket(address.getAddress(), address.getPort()))
        .isInstanceOf(ConnectException.class);
  }

  @Test
  void aPortInUseIsNamed() {
    InetSocketAddress taken = listen("127.0.0.1");
    assertThatThrownBy(() -> TcpAcceptor.listen(loop, taken, End::new))
        .isInstanceOf(RunFailedException.class)
        .hasMessageStartingWith("cannot listen on 127.0.0.1:" + taken.getPort());
  }
}
