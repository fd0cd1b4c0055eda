package io.skymesh.net.metrics;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.tcp.TcpAcceptor;
import io.skymesh.net.tcp.TcpConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Serves a node's {@code /metrics} and {@code /healthz}, without the hundreds of classes of a whole
 * HTTP codec. It closes with its event loop.
 */
public final class PlainPageServer {
  private static final long IDLE_TIMEOUT_S = 90;

  private final InetSocketAddress address;

  /** Listens on a loop of {@link io.skymesh.net.tcp.TcpLoops}. */
  public PlainPageServer(EventLoop loop, InetSocketAddress bind, PlainPage page) {
    address = TcpAcceptor.listen(loop, bind, () -> new Client(loop, new PageExchange(page)));
  }

  /** The page's URL. The given address stands in if the server listens on all of them. */
  public String url(InetAddress fallback) {
    return Sockets.httpUrl(address, fallback) + "/metrics";
  }

  private static final class Client implements TcpConnection.Listener {
    private final EventLoop loop;
    private final PageExchange exchange;
    private @Nullable TcpConnection connection;
    private @Nullable Future<?> timeout;

    Client(EventLoop loop, PageExchange exchange) {
      this.loop = loop;
      this.exchange = exchange;
    }

    @Override
    public void onOpen(TcpConnection opened) {
      connection = opened;
      renewTimeout(opened);
    }

    @Override
    public void onBytes(ByteBuffer bytes) {
      TcpConnection open = Objects.requireNonNull(connection);
      exchange.add(bytes);
      for (byte[] answer; (answer = exchange.nextAnswer(open.isBackedUp())) != null; ) {
        renewTimeout(open);
        open.write(answer);
      }
      if (exchange.isClosing()) {
        open.closeWhenSent();
      }
    }

    @Override
    public void onClosed(@Nullable Exception cause) {
      cancelTimeout();
      exchange.end();
    }

    private void renewTimeout(TcpConnection open) {
      cancelTimeout();
      timeout = loop.schedule(() -> open.close(), IDLE_TIMEOUT_S, TimeUnit.SECONDS);
    }

    private void cancelTimeout() {
      if (timeout != null) {
        timeout.cancel(false);
      }
    }
  }
}
