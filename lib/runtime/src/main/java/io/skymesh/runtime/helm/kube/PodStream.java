package io.skymesh.runtime.helm.kube;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.http.WebSocket;
import io.fabric8.kubernetes.client.http.WebSocketHandshakeException;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A WebSocket to a pod through the API server, for exec, attach or port forwarding. Each message is
 * a channel number followed by data. This class uses fabric8's WebSocket directly, because
 * fabric8's own streams apply no backpressure and cannot close a command's input.
 */
public final class PodStream implements AutoCloseable {
  public static final int STDIN = 0;
  public static final int STDOUT = 1;
  static final int STDERR = 2;
  public static final int STATUS = 3;
  public static final int RESIZE = 4;

  /** Version 5, which Kubernetes has had since 1.30, adds the message that closes a channel. */
  private static final String V5 = "v5.channel.k8s.io";

  private static final String V4 = "v4.channel.k8s.io";
  private static final int CLOSE_CHANNEL = 255;
  private static final int NORMAL_CLOSURE = 1000;
  private static final long CONNECT_TIMEOUT_S = 20;
  private static final int CHUNK_BYTES = 32 << 10;

  /** Load balancers in front of API servers drop a connection that is idle for a minute. */
  private static final long KEEP_ALIVE_S = 20;

  private static final Message END = new Message(-1, new byte[0]);

  private final BlockingQueue<Message> received = new LinkedBlockingQueue<>();
  private final WebSocket socket;
  private final boolean canCloseInput;
  private volatile boolean ended;

  /** The data of one message, and its channel. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Message(int channel, byte[] bytes) {}

  private PodStream(KubernetesClient client, URI uri, String protocol) throws IOException {
    canCloseInput = protocol.equals(V5);
    try {
      socket =
          client
              .getHttpClient()
              .newWebSocketBuilder()
              .uri(uri)
              .subprotocol(protocol)
              .connectTimeout(CONNECT_TIMEOUT_S, TimeUnit.SECONDS)
              .buildAsync(new Listener())
              .get(2 * CONNECT_TIMEOUT_S, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof WebSocketHandshakeException rejection
          ? rejection
          : new IOException(KubeRequest.describe(e));
    } catch (TimeoutException e) {
      throw new IOException("it does not answer", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /**
   * Connects to a subresource of a pod.
   *
   * @param query the query parameters, as alternating names and values
   * @param closable whether {@link #closeInput} will be needed
   */
  public static PodStream open(
      KubernetesClient client, String pod, String subresource, List<String> query, boolean closable)
      throws IOException {
    URI uri = uri(client, pod, subresource, query);
    try {
      try {
        return new PodStream(client, uri, closable ? V5 : V4);
      } catch (WebSocketHandshakeException e) {
        if (!closable) {
          throw e;
        }
        return new PodStream(client, uri, V4);
      }
    } catch (WebSocketHandshakeException e) {
      throw new IOException(
          switch (e.getResponse().code()) {
            case 401 -> "the cluster does not accept these credentials";
            case 403 -> "this user may not get and create pods/" + subresource;
            case 404 -> "there is no such pod";
            default ->
                "its container is not running, or its worker does not answer (HTTP status "
                    + e.getResponse().code()
                    + ")";
          },
          e);
    }
  }

  private static URI uri(
      KubernetesClient client, String pod, String subresource, List<String> query) {
    StringJoiner parameters = new StringJoiner("&");
    for (int i = 0; i < query.size(); i += 2) {
      parameters.add(
          query.get(i) + "=" + URLEncoder.encode(query.get(i + 1), StandardCharsets.UTF_8));
    }
    return URI.create(
        Text.format(
            "%s/api/v1/namespaces/%s/pods/%s/%s?%s",
            client.getMasterUrl().toString().replaceFirst("/$", ""),
            client.getNamespace(),
            pod,
            subresource,
            parameters));
  }

  /** Waits for the next message, and returns null at the end of the stream. */
  public @Nullable Message receive() throws IOException {
    try {
      while (true) {
        Message message = received.poll(KEEP_ALIVE_S, TimeUnit.SECONDS);
        if (message == null) {
          keepAlive();
        } else if (message.channel < 0) {
          received.add(END);
          return null;
        } else {
          socket.request();
          return message;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /**
   * Sends a message after the previous one has left, because the JDK's WebSocket accepts only one
   * at a time.
   */
  public synchronized void send(int channel, byte[] bytes, int length) throws IOException {
    while (socket.queueSize() > 0 && !ended) {
      LockSupport.parkNanos(100 * Nanos.MICROSECOND);
    }
    if (ended
        || !socket.send(
            ByteBuffer.allocate(length + 1).put((byte) channel).put(bytes, 0, length).flip())) {
      throw new EOFException("the connection has ended");
    }
  }

  /** Sends all the bytes of an input stream. */
  public void send(int channel, InputStream source) throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    for (int length = source.read(chunk); length >= 0; length = source.read(chunk)) {
      send(channel, chunk, length);
    }
  }

  /** Closes the command's input. Returns false if the cluster is too old to support that. */
  public boolean closeInput() throws IOException {
    if (canCloseInput) {
      send(CLOSE_CHANNEL, new byte[] {STDIN}, 1);
    }
    return canCloseInput;
  }

  @Override
  public void close() {
    end();
    socket.sendClose(NORMAL_CLOSURE, "");
    socket.request();
  }

  public boolean hasEnded() {
    return ended;
  }

  /**
   * Keeps the connection open with an empty message, which has no channel and which the server
   * ignores.
   */
  public void keepAlive() {
    Thread.startVirtualThread(
        () -> {
          synchronized (this) {
            if (!ended && socket.queueSize() == 0) {
              socket.send(ByteBuffer.allocate(0));
            }
          }
        });
  }

  private void end() {
    ended = true;
    received.add(END);
  }

  private final class Listener implements WebSocket.Listener {
    @Override
    public void onMessage(WebSocket from, ByteBuffer message) {
      if (message.remaining() < 2 || ended) {
        from.request();
        return;
      }
      int channel = Byte.toUnsignedInt(message.get());
      byte[] bytes = new byte[message.remaining()];
      message.get(bytes);
      received.add(new Message(channel, bytes));
    }

    @Override
    public void onClose(WebSocket from, int code, String reason) {
      end();
    }

    @Override
    public void onError(WebSocket from, Throwable cause) {
      end();
    }
  }
}
