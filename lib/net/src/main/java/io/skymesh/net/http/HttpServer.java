package io.skymesh.net.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.DefaultFileRegion;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.ReadTimeoutException;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.socket.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** A small HTTP server. It answers {@code /healthz} itself, and closes with its event loop. */
public final class HttpServer {
  private static final int IDLE_TIMEOUT_S = 30;

  private final InetSocketAddress address;

  /** Answers a GET. It may throw {@link BadInputException}, which becomes a 400. */
  @FunctionalInterface
  public interface Route {
    CompletableFuture<Reply> get(Map<String, List<String>> query);
  }

  /** An HTTP response. */
  public record Reply(int status, String contentType, String body) {
    public static Reply json(Object value) {
      return new Reply(200, "application/json", Json.pretty(value));
    }

    /** Returns JSON without whitespace, for large responses that are requested often. */
    public static Reply compact(Object value) {
      return new Reply(
          200, "application/json", new String(Json.compact(value), StandardCharsets.UTF_8));
    }

    public static Reply error(int status, String message) {
      return new Reply(status, "application/json", Json.pretty(Map.of("error", message)));
    }
  }

  /**
   * Answers a GET with a stream of any length. It may throw the same exceptions as a {@link Route}.
   */
  @FunctionalInterface
  public interface StreamRoute {
    /**
     * Opens the stream. Nothing may be written until this method has returned, because the headers
     * are sent then.
     */
    void open(Map<String, List<String>> query, Stream stream);
  }

  /** The body of a streamed answer, which ends with its connection. */
  public static final class Stream {
    private final Channel channel;

    private Stream(Channel channel) {
      this.channel = channel;
    }

    /**
     * Sends bytes, and runs a task once the kernel has accepted them or the reader has
     * disconnected.
     */
    public void write(byte[] bytes, Runnable written) {
      channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(_ -> written.run());
    }

    public void onClose(Runnable task) {
      channel.closeFuture().addListener(_ -> task.run());
    }

    public void close() {
      channel.close();
    }
  }

  public HttpServer(EventLoopGroup loops, InetSocketAddress bind, Map<String, Route> routes) {
    this(loops, bind, routes, Map.of(), () -> List.of(wholeRequests()));
  }

  /**
   * Starts a server.
   *
   * @param front creates the handlers that see a connection's requests before any route does; the
   *     list must include {@link #wholeRequests}
   */
  public HttpServer(
      EventLoopGroup loops,
      InetSocketAddress bind,
      Map<String, Route> routes,
      Map<String, StreamRoute> streams,
      Supplier<List<ChannelHandler>> front) {
    Channel listening =
        Sockets.listen(
            loops,
            bind,
            pipeline ->
                pipeline
                    .addLast(new ReadTimeoutHandler(IDLE_TIMEOUT_S), new HttpServerCodec())
                    .addLast(front.get().toArray(ChannelHandler[]::new))
                    .addLast(new RoutingHandler(routes, streams)));
    address = (InetSocketAddress) listening.localAddress();
  }

  /** The handler that gathers a request and its short body into one message. */
  public static ChannelHandler wholeRequests() {
    return new RequestAggregator();
  }

  /** Sends a response, and closes the connection. */
  public static ChannelFuture send(ChannelHandlerContext context, Reply reply) {
    return context.writeAndFlush(response(reply)).addListener(ChannelFutureListener.CLOSE);
  }

  /** Sends a file at its current length, and closes the connection. */
  public static void sendFile(ChannelHandlerContext context, Path file) throws IOException {
    long length = Files.size(file);
    RoutingHandler.startStream(context, "content-length: " + length + "\r\n");
    context
        .writeAndFlush(new DefaultFileRegion(file.toFile(), 0, length))
        .addListener(ChannelFutureListener.CLOSE);
  }

  /**
   * Returns the server's base URL. If the server listens on a wildcard address, the URL has the
   * fallback address.
   */
  public String url(InetAddress fallback) {
    return Sockets.httpUrl(address, fallback);
  }

  static FullHttpResponse response(Reply reply) {
    ByteBuf body = Unpooled.copiedBuffer(reply.body(), StandardCharsets.UTF_8);
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(reply.status()), body);
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, reply.contentType())
        .set(HttpHeaderNames.CONNECTION, "close")
        .set("x-content-type-options", "nosniff")
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("cross-origin-resource-policy", "same-origin")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, "frame-ancestors 'none'")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.readableBytes());
    return response;
  }

  private static final class RoutingHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private final Map<String, Route> routes;
    private final Map<String, StreamRoute> streams;

    RoutingHandler(Map<String, Route> routes, Map<String, StreamRoute> streams) {
      this.streams = streams;
      this.routes = routes;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
      CompletableFuture.completedFuture(request)
          .thenCompose(full -> answer(context, full))
          .exceptionally(
              failure -> errorReply(Objects.requireNonNullElse(failure.getCause(), failure)))
          .thenAccept(reply -> send(context, reply));
    }

    private CompletableFuture<Reply> answer(
        ChannelHandlerContext context, FullHttpRequest request) {
      if (request.decoderResult().isFailure()) {
        throw new BadInputException("not a valid HTTP request");
      }
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      StreamRoute stream = streams.get(uri.path());
      if (stream != null && request.method().equals(HttpMethod.GET)) {
        stream.open(uri.parameters(), new Stream(context.channel()));
        startStream(context, "");
        return new CompletableFuture<>();
      }
      Route route =
          uri.path().equals("/healthz")
              ? _ -> CompletableFuture.completedFuture(Reply.json(true))
              : routes.get(uri.path());
      if (route == null) {
        return CompletableFuture.completedFuture(
            Reply.error(404, Text.unknown("route", uri.path(), new TreeSet<>(routes.keySet()))));
      }
      return request.method().equals(HttpMethod.GET)
          ? route.get(uri.parameters())
          : CompletableFuture.completedFuture(Reply.error(405, "only GET is allowed"));
    }

    /** From here on the connection carries plain bytes, and takes no more requests. */
    private static void startStream(ChannelHandlerContext context, String moreHeaders) {
      String head =
          "HTTP/1.1 200 OK\r\ncontent-type: application/octet-stream\r\nconnection: close\r\n"
              + moreHeaders
              + "\r\n";
      context.pipeline().remove(ReadTimeoutHandler.class);
      context.pipeline().remove(HttpServerCodec.class);
      context.writeAndFlush(Unpooled.copiedBuffer(head, StandardCharsets.US_ASCII));
    }

    private static Reply errorReply(Throwable cause) {
      boolean callersFault =
          cause instanceof BadInputException || cause instanceof IllegalArgumentException;
      return Reply.error(callersFault ? 400 : 503, RunFailedException.describe(cause));
    }

    /** A handler in front has failed, for example on a path that cannot be decoded. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (cause instanceof ReadTimeoutException
          || context.pipeline().get(HttpServerCodec.class) == null) {
        context.close();
      } else {
        send(context, errorReply(cause));
      }
    }
  }
}
