package io.skymesh.controller.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.ReferenceCountUtil;
import io.skymesh.core.Text;
import io.skymesh.net.http.HttpServer;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Rejects requests that another web site makes through the user's browser. A cross-site request
 * shows in its Origin header. A DNS rebinding attack shows as a public name in the Host header.
 */
public final class BrowserGuard extends ChannelInboundHandlerAdapter {
  /**
   * The environment variable that lists further host names by which the controller may be reached.
   */
  public static final String VARIABLE = "SKYMESH_HOSTS";

  /** Matches IP addresses, and names that nobody can register in the public DNS. */
  private static final Pattern PRIVATE =
      Pattern.compile("[\\d.]+|\\[[\\da-f:.]+]|[\\w-]+|.*\\.(localhost|svc|local|internal)");

  private final Set<String> hosts =
      new HashSet<>(
          List.of(
              Objects.requireNonNullElse(System.getenv(VARIABLE), "")
                  .toLowerCase(Locale.ROOT)
                  .split("[, ]+", -1)));
  private boolean rejected;

  public BrowserGuard(InetSocketAddress api) {
    hosts.add(api.getHostString().toLowerCase(Locale.ROOT));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!rejected && message instanceof HttpRequest request) {
      String cause =
          rejectionReason(
              request,
              ((InetSocketAddress) context.channel().localAddress())
                  .getAddress()
                  .isLoopbackAddress());
      if (cause != null) {
        rejected = true;
        HttpServer.send(context, HttpServer.Reply.error(403, cause));
      }
    }
    if (rejected) {
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
    }
  }

  private @Nullable String rejectionReason(HttpRequest request, boolean onLoopback) {
    HttpHeaders headers = request.headers();
    String host = headers.get(HttpHeaderNames.HOST, "").toLowerCase(Locale.ROOT);
    String name = host.replaceFirst(":\\d+$", "");
    String origin = headers.get(HttpHeaderNames.ORIGIN);
    // A script in a browser cannot remove Accept-Language. Prometheus and curl do not send that
    // header, so they may use any host name.
    boolean browser = headers.contains(HttpHeaderNames.ACCEPT_LANGUAGE) || origin != null;
    if ((browser || onLoopback)
        && !hosts.contains(name)
        && !name.isEmpty()
        && !PRIVATE.matcher(name).matches()) {
      return "the name "
          + Text.quote(name)
          + " may be another site's; use the address, or start the run with the name in "
          + VARIABLE;
    }
    boolean followsLink =
        request.uri().equals("/") && headers.get("sec-fetch-mode", "").equals("navigate");
    boolean foreign =
        origin == null
            ? headers.get("sec-fetch-site", "none").endsWith("-site") && !followsLink
            : !origin.toLowerCase(Locale.ROOT).replaceFirst("^https?://", "").equals(host);
    return foreign ? "a run cannot be read or changed from another web page" : null;
  }
}
