package io.skymesh.net.metrics;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.skymesh.net.Sockets;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Serves a node's {@code /metrics} and {@code /healthz}, without the hundreds of classes of a whole
 * HTTP codec. It closes with its event loop.
 */
public final class PlainPageServer {
  private static final int LONGEST_REQUEST_CHARS = 8 << 10;
  private static final long IDLE_TIMEOUT_S = 90;
  private static final String END_OF_HEAD = "\r\n\r\n";
  private static final String JSON = "application/json";

  private final InetSocketAddress address;

  public PlainPageServer(EventLoopGroup loops, InetSocketAddress bind, PlainPage page) {
    Channel listening =
        Sockets.listen(loops, bind, pipeline -> pipeline.addLast(new Exchange(page)));
    address = (InetSocketAddress) listening.localAddress();
  }

  /** The page's URL. The given address stands in if the server listens on all of them. */
  public String url(InetAddress fallback) {
    return Sockets.httpUrl(address, fallback) + "/metrics";
  }

  static final class Exchange extends SimpleChannelInboundHandler<ByteBuf> {
    private final PlainPage page;
    private final StringBuilder unread = new StringBuilder();
    private @Nullable Future<?> timeout;
    private boolean closing;

    Exchange(PlainPage page) {
      this.page = page;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      renewTimeout(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      cancelTimeout();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      if (closing) {
        return;
      }
      unread.append(bytes.toString(StandardCharsets.ISO_8859_1));
      int end = unread.indexOf(END_OF_HEAD);
      while (end >= 0 && end <= LONGEST_REQUEST_CHARS && !closing) {
        answer(context, unread.substring(0, end + 2));
        unread.delete(0, end + END_OF_HEAD.length());
        end = unread.indexOf(END_OF_HEAD);
      }
      if (unread.length() > LONGEST_REQUEST_CHARS && !closing) {
        refuse(context, "400 Bad Request", "the request is too long");
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }

    private void answer(ChannelHandlerContext context, String head) {
      String[] words = head.substring(0, head.indexOf('\r')).split(" ", -1);
      if (words.length != 3 || !words[2].startsWith("HTTP/1.")) {
        refuse(context, "400 Bad Request", "not a valid HTTP request");
        return;
      }
      // Only Prometheus is sure to come back, so only its connection is kept.
      closing = !head.contains("\nX-Prometheus-") || !context.channel().isWritable();
      String path = words[1].split("\\?", 2)[0];
      if (!words[0].equals("GET")) {
        refuse(context, "405 Method Not Allowed", "only GET is allowed");
      } else if (path.equals("/metrics")) {
        send(context, "200 OK", PlainPage.CONTENT_TYPE, page.render());
      } else if (path.equals("/healthz")) {
        send(context, "200 OK", JSON, "true\n");
      } else {
        refuse(context, "404 Not Found", "a node serves /metrics and /healthz");
      }
    }

    private void refuse(ChannelHandlerContext context, String status, String message) {
      closing = true;
      send(context, status, JSON, "{\"error\": \"" + message + "\"}\n");
    }

    private void send(ChannelHandlerContext context, String status, String type, String text) {
      byte[] body = text.getBytes(StandardCharsets.UTF_8);
      String head =
          "HTTP/1.1 "
              + status
              + "\r\ncontent-type: "
              + type
              + "\r\nx-content-type-options: nosniff\r\ncontent-length: "
              + body.length
              + (closing ? "\r\nconnection: close" : "")
              + END_OF_HEAD;
      ChannelFuture written =
          context.writeAndFlush(
              context
                  .alloc()
                  .ioBuffer(head.length() + body.length)
                  .writeBytes(head.getBytes(StandardCharsets.US_ASCII))
                  .writeBytes(body));
      if (closing) {
        written.addListener(ChannelFutureListener.CLOSE);
      }
      renewTimeout(context);
    }

    private void renewTimeout(ChannelHandlerContext context) {
      cancelTimeout();
      timeout =
          context.executor().schedule(() -> context.close(), IDLE_TIMEOUT_S, TimeUnit.SECONDS);
    }

    private void cancelTimeout() {
      if (timeout != null) {
        timeout.cancel(false);
      }
    }
  }
}
