package io.skymesh.net.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Gathers a request and its short body. Unlike Netty's own, its refusals say what is wrong. */
final class RequestAggregator extends HttpObjectAggregator {
  private static final int MAX_BODY_KB = 16;
  private static final int LINGER_S = 5;
  private static final HttpServer.Reply TOO_LARGE =
      HttpServer.Reply.error(413, "a request's body can have up to " + MAX_BODY_KB + " kB");

  private boolean refused;

  RequestAggregator() {
    super(MAX_BODY_KB << 10, /* closeOnExpectationFailed= */ true);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
    if (refused) {
      ReferenceCountUtil.release(message);
    } else {
      super.channelRead(context, message);
    }
  }

  @Override
  protected @Nullable Object newContinueResponse(
      HttpMessage start, int maxContentLength, ChannelPipeline pipeline) {
    Object answer = super.newContinueResponse(start, maxContentLength, pipeline);
    if (!(answer instanceof HttpResponse response) || response.status().code() < 400) {
      return answer;
    }
    int status = response.status().code();
    ReferenceCountUtil.release(answer);
    return HttpServer.response(
        status == TOO_LARGE.status()
            ? TOO_LARGE
            : HttpServer.Reply.error(status, "the only expectation that is met is 100-continue"));
  }

  /**
   * The rest of the body is discarded for a while. Closing at once would reset the connection, and
   * a client that is still sending would never read the answer.
   */
  @Override
  protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
    refused = true;
    context.writeAndFlush(HttpServer.response(TOO_LARGE));
    context.executor().schedule(() -> context.close(), LINGER_S, TimeUnit.SECONDS);
  }
}
