package io.skymesh.controller.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.skymesh.controller.store.RunStore;
import io.skymesh.net.http.HttpServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Serves the stored runs of a Helm release. {@code GET /runs} lists them. {@code GET
 * /internal/runs} gives the same list but needs the token, and {@code GET /internal/runs/ID/FILE}
 * sends one file.
 */
public final class StoredRunsHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Pattern ROUTE =
      Pattern.compile("/runs|/internal/runs|/internal/runs/(\\w+)/(.+)", Pattern.DOTALL);

  private final @Nullable RunStore store;

  /** Without a store, the list is empty. */
  public StoredRunsHandler(@Nullable RunStore store) {
    this.store = store;
  }

  @Override
  public boolean acceptInboundMessage(Object message) {
    return message instanceof FullHttpRequest request
        && request.decoderResult().isSuccess()
        && request.method().equals(HttpMethod.GET)
        && ROUTE.matcher(new QueryStringDecoder(request.uri()).rawPath()).matches();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request)
      throws IOException {
    Matcher route = ROUTE.matcher(new QueryStringDecoder(request.uri()).path());
    if (!route.matches() || route.group(1) == null) {
      HttpServer.send(context, HttpServer.Reply.json(store == null ? List.of() : store.list()));
      return;
    }
    Optional<Path> file =
        store == null ? Optional.empty() : store.file(route.group(1), route.group(2));
    if (file.isEmpty()) {
      HttpServer.send(context, HttpServer.Reply.error(404, "that run has no such file"));
    } else {
      HttpServer.sendFile(context, file.get());
    }
  }
}
