package io.skymesh.net.tcp;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A listening socket on a loop from {@link TcpLoops}. It closes when the loop ends. */
public final class TcpAcceptor {
  private final EventLoop loop;
  private final ServerSocketChannel socket;
  private final Supplier<TcpConnection.Listener> listeners;
  private final SelectorWatch watch;

  private TcpAcceptor(
      EventLoop loop, ServerSocketChannel socket, Supplier<TcpConnection.Listener> listeners) {
    this.loop = loop;
    this.socket = socket;
    this.listeners = listeners;
    watch = new SelectorWatch(socket, this::accept, this::close);
  }

  /**
   * Listens in the same address families as {@link Sockets#listen}, and returns the bound address.
   * This must not be called on the loop.
   */
  public static InetSocketAddress listen(
      EventLoop loop, InetSocketAddress address, Supplier<TcpConnection.Listener> listeners) {
    InetSocketAddress resolved = new InetSocketAddress(address.getHostString(), address.getPort());
    try {
      if (resolved.isUnresolved()) {
        throw new UnknownHostException("no address has that name");
      }
      return new TcpAcceptor(
              loop, ServerSocketChannel.open(TcpConnection.familyOf(resolved)), listeners)
          .bind(resolved);
    } catch (UnsupportedOperationException e) {
      return listen(loop, Sockets.withoutIpv6(resolved, e), listeners);
    } catch (IOException e) {
      throw new RunFailedException("cannot listen on " + Sockets.format(address), e);
    }
  }

  private InetSocketAddress bind(InetSocketAddress address) throws IOException {
    try {
      socket.bind(address);
      watch.register(loop);
      loop.execute(() -> watch.await(SelectionKey.OP_ACCEPT));
      return (InetSocketAddress) socket.getLocalAddress();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private void accept() {
    try {
      SocketChannel accepted = socket.accept();
      if (accepted != null) {
        TcpConnection.adopt(loop, accepted, listeners.get());
      }
    } catch (IOException _) {
      // While the process is out of descriptors, trying again at once would only spin.
      watch.await(0);
      loop.schedule(() -> watch.await(SelectionKey.OP_ACCEPT), 1, TimeUnit.SECONDS);
    }
  }

  private void close() {
    watch.closeSocket();
  }
}
