package io.skymesh.controller;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.skymesh.controller.live.Conductor;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.HttpServer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code POST /faults} and {@code DELETE /faults/ID}. It runs on the conductor's thread, behind the
 * check of the token.
 */
final class FaultHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Pattern ONE = Pattern.compile("/faults/(\\d{1,9})");

  private final Conductor conductor;

  FaultHandler(Conductor conductor) {
    this.conductor = conductor;
  }

  @Override
  public boolean acceptInboundMessage(Object message) {
    return message instanceof FullHttpRequest request
        && request.decoderResult().isSuccess()
        && (request.method().equals(HttpMethod.POST)
            ? request.uri().equals("/faults")
            : request.method().equals(HttpMethod.DELETE) && ONE.matcher(request.uri()).matches());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    HttpServer.Reply reply;
    try {
      reply = answer(request);
    } catch (BadInputException | RunFailedException e) {
      reply =
          HttpServer.Reply.error(
              e instanceof BadInputException ? 400 : 503, RunFailedException.describe(e));
    }
    HttpServer.send(context, reply);
  }

  private HttpServer.Reply answer(FullHttpRequest request) {
    // Otherwise any web page that the user has open could change a run that has no token.
    if (request.headers().contains(HttpHeaderNames.ORIGIN)) {
      return HttpServer.Reply.error(403, "faults cannot be set from a web page");
    }
    Matcher one = ONE.matcher(request.uri());
    return HttpServer.Reply.json(
        one.matches()
            ? conductor.endFault(Integer.parseInt(one.group(1)), System.nanoTime())
            : conductor.addFault(
                request.content().toString(StandardCharsets.UTF_8), System.nanoTime()));
  }
}
