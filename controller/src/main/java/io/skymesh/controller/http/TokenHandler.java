package io.skymesh.controller.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import io.skymesh.core.control.Token;
import io.skymesh.net.http.HttpServer;

/** Rejects a request that would change or capture anything, unless it carries the run's token. */
public final class TokenHandler extends ChannelInboundHandlerAdapter {
  private final Token token;
  private boolean rejected;

  public TokenHandler(Token token) {
    this.token = token;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!rejected && message instanceof HttpRequest request && !admits(request)) {
      rejected = true;
      HttpServer.send(
          context, HttpServer.Reply.error(401, "this needs the run's token in " + Token.VARIABLE));
    }
    if (rejected) {
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
    }
  }

  private boolean admits(HttpRequest request) {
    boolean readOnly =
        request.method().equals(HttpMethod.GET)
            && !new QueryStringDecoder(request.uri()).path().startsWith("/internal/");
    String offered = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
    return readOnly || token.admits(offered.replaceFirst("(?i)^Bearer +", ""));
  }
}
