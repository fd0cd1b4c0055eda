package io.skymesh.runtime.helm.kube;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.socket.Sockets;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries TCP connections from a port of this host to a port on a pod's loopback. */
public final class PortForward implements AutoCloseable {
  private static final int DATA = 0;

  /** The first message of each channel starts with the port number, in this many bytes. */
  private static final int PREFIX_BYTES = 2;

  private final KubernetesClient client;
  private final Supplier<String> pod;
  private final int port;
  private final ServerSocket listener;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String failure;

  /**
   * Starts to listen. The pod's name is looked up for each connection, because the pod may be
   * replaced.
   */
  public PortForward(
      KubernetesClient client, InetSocketAddress local, Supplier<String> pod, int port) {
    this.client = client;
    this.pod = pod;
    this.port = port;
    try {
      listener = new ServerSocket(local.getPort(), 0, InetAddress.getByName(local.getHostString()));
    } catch (IOException e) {
      throw new RunFailedException("cannot listen on " + Sockets.format(local), e);
    }
    Thread.startVirtualThread(this::accept);
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) listener.getLocalSocketAddress();
  }

  /** Returns why the latest connection did not reach the pod, or null if it did. */
  public @Nullable String failure() {
    return failure;
  }

  @Override
  public void close() {
    closeQuietly(listener);
    connections.forEach(PortForward::closeQuietly);
  }

  private void accept() {
    try {
      while (true) {
        Socket connection = listener.accept();
        connections.add(connection);
        Thread.startVirtualThread(() -> relay(connection));
      }
    } catch (IOException _) {
      // The listener has been closed.
    }
  }

  private void relay(Socket connection) {
    try (PodStream stream = connect()) {
      connection.setTcpNoDelay(true);
      Thread.startVirtualThread(() -> send(connection, stream));
      receive(stream, connection.getOutputStream());
    } catch (IOException _) {
      // One end has disconnected, and the other end finds out when its side is closed.
    } finally {
      connections.remove(connection);
      closeQuietly(connection);
    }
  }

  private PodStream connect() throws IOException {
    try {
      PodStream stream =
          PodStream.open(
              client, pod.get(), "portforward", List.of("ports", Integer.toString(port)), false);
      failure = null;
      return stream;
    } catch (IOException | RunFailedException e) {
      failure = RunFailedException.describe(e);
      throw new IOException(e);
    }
  }

  private void receive(PodStream stream, OutputStream out) throws IOException {
    Set<Integer> startedChannels = new HashSet<>();
    for (PodStream.Message message = stream.receive();
        message != null;
        message = stream.receive()) {
      byte[] bytes = message.bytes();
      int skip = startedChannels.add(message.channel()) ? Math.min(PREFIX_BYTES, bytes.length) : 0;
      if (message.channel() == DATA) {
        out.write(bytes, skip, bytes.length - skip);
      } else if (bytes.length > skip) {
        failure = "nothing listens on port " + port + " of its pod";
      }
    }
  }

  /** The protocol cannot close one direction alone, so the end of the client's data ends both. */
  private static void send(Socket connection, PodStream stream) {
    try (stream) {
      stream.send(DATA, connection.getInputStream());
      // A send waits for the previous one, so this empty send makes the last data leave before the
      // stream closes.
      stream.send(DATA, new byte[0], 0);
    } catch (IOException _) {
      // Closing the stream ends the other direction too.
    }
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException _) {
      // The socket is not used again, so the failure does no harm.
    }
  }
}
