package io.skymesh.net.tcp;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A TCP connection that is used on one loop from {@link TcpLoops}. It closes when the loop ends.
 */
public final class TcpConnection {
  private static final int CONNECT_TIMEOUT_S = 5;

  /**
   * Each write is limited, because the JDK copies all the bytes that it is given, however few the
   * socket accepts.
   */
  private static final int MAX_WRITE_BYTES = 64 << 10;

  private static final int READ_BYTES = 16 << 10;
  private static final ThreadLocal<ByteBuffer> INCOMING =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(READ_BYTES));

  private final SocketChannel socket;
  private final Listener listener;
  private final SelectorWatch watch;
  private final Deque<ByteBuffer> unsent = new ArrayDeque<>();

  /** This is null once the connection has been made. */
  private @Nullable Future<?> connectTimeout;

  private int awaited;
  private boolean closing;
  private boolean closed;

  /** Receives the events of a connection, on the connection's loop. */
  public interface Listener {
    void onOpen(TcpConnection connection);

    /** Handles received bytes. The buffer is valid only during the call. */
    void onBytes(ByteBuffer bytes) throws IOException;

    /**
     * Is the last call to the listener. If no connection could be made, it is also the only call.
     *
     * @param cause null if either end closed the connection normally
     */
    void onClosed(@Nullable Exception cause);
  }

  private TcpConnection(SocketChannel socket, Listener listener) {
    this.socket = socket;
    this.listener = listener;
    watch = new SelectorWatch(socket, this::onReady, this::close);
  }

  /** Starts to connect. Call this on the loop. */
  public static void connect(EventLoop loop, InetSocketAddress address, Listener listener) {
    TcpConnection connection;
    try {
      if (address.isUnresolved()) {
        throw new UnknownHostException("no address has that name");
      }
      connection = new TcpConnection(SocketChannel.open(familyOf(address)), listener);
    } catch (IOException | UnsupportedOperationException e) {
      listener.onClosed(e);
      return;
    }
    try {
      connection.watch.register(loop);
      connection.connectTimeout =
          loop.schedule(
              () -> connection.close(new ConnectException("connection timed out")),
              CONNECT_TIMEOUT_S,
              TimeUnit.SECONDS);
      if (connection.socket.connect(address)) {
        connection.begin();
      } else {
        connection.await(SelectionKey.OP_CONNECT);
      }
    } catch (IOException e) {
      connection.close(e);
    }
  }

  static void adopt(EventLoop loop, SocketChannel accepted, Listener listener) {
    TcpConnection connection = new TcpConnection(accepted, listener);
    try {
      connection.watch.register(loop);
      connection.begin();
    } catch (IOException e) {
      connection.close(e);
    }
  }

  static ProtocolFamily familyOf(InetSocketAddress address) {
    return address.getAddress() instanceof Inet6Address
        ? StandardProtocolFamily.INET6
        : StandardProtocolFamily.INET;
  }

  public InetSocketAddress localAddress() throws IOException {
    return (InetSocketAddress) socket.getLocalAddress();
  }

  /** Sends the bytes, or keeps them until the socket has room. A closed connection drops them. */
  public void write(byte[] bytes) {
    if (!closed) {
      unsent.add(ByteBuffer.wrap(bytes));
      try {
        flush();
      } catch (IOException e) {
        close(e);
      }
    }
  }

  /** Returns whether the peer has left so much unread that the socket accepts no more. */
  public boolean isBackedUp() {
    return !unsent.isEmpty();
  }

  /** Stops reading, and closes the connection once the socket has accepted all that was written. */
  public void closeWhenSent() {
    closing = true;
    write(new byte[0]);
  }

  public void close() {
    close(null);
  }

  private void close(@Nullable Exception cause) {
    if (!closed) {
      closed = true;
      cancelConnectTimeout();
      unsent.clear();
      watch.closeSocket();
      listener.onClosed(cause);
    }
  }

  private void cancelConnectTimeout() {
    if (connectTimeout != null) {
      connectTimeout.cancel(false);
      connectTimeout = null;
    }
  }

  private void begin() throws IOException {
    cancelConnectTimeout();
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    await(SelectionKey.OP_READ);
    listener.onOpen(this);
  }

  private void onReady() {
    try {
      if (connectTimeout == null) {
        read();
        flush();
      } else if (socket.finishConnect()) {
        begin();
      }
    } catch (IOException | RuntimeException e) {
      close(e);
    }
  }

  private void read() throws IOException {
    ByteBuffer bytes = INCOMING.get().clear();
    int count = closing ? 0 : socket.read(bytes);
    if (count < 0) {
      close();
    } else if (count > 0) {
      listener.onBytes(bytes.flip());
    }
  }

  private void flush() throws IOException {
    for (ByteBuffer first = unsent.peek(); first != null; first = unsent.peek()) {
      socket.write(first.limit(Math.min(first.position() + MAX_WRITE_BYTES, first.capacity())));
      if (first.hasRemaining()) {
        break;
      }
      if (first.position() == first.capacity()) {
        unsent.remove();
      }
    }
    if (closing && unsent.isEmpty()) {
      close();
    } else {
      await((closing ? 0 : SelectionKey.OP_READ) | (isBackedUp() ? SelectionKey.OP_WRITE : 0));
    }
  }

  private void await(int operations) {
    if (operations != awaited) {
      awaited = operations;
      watch.await(operations);
    }
  }
}
