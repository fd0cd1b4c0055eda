package io.skymesh.controller.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.netty.util.ReferenceCountUtil;
import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.http.HttpServer;
import io.skymesh.scenario.Feed;
import io.skymesh.tracks.feed.FeedBatch;
import io.skymesh.tracks.feed.FeedReport;
import io.skymesh.tracks.feed.FeedSink;
import io.skymesh.tracks.feed.LineSplitter;
import io.skymesh.tracks.feed.PositionLineDecoder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Handles the requests whose body is a stream of positions. Each line takes effect as it comes, and
 * the answer follows the end of the body. {@code /positions} takes the lines of a script, and
 * {@code /internal/feeds} the batches of the readers of all other feeds.
 */
public final class FeedHandler extends ChannelInboundHandlerAdapter implements FeedSink {
  private static final Pattern ROUTE = Pattern.compile("/(positions|internal/feeds)(\\?.*)?");
  private static final int NO_FEED = -1;

  private final ControllerMachine controller;
  private final List<FeedReport> reports = new ArrayList<>();
  private boolean handling;
  private @Nullable LineSplitter lines;
  private int feed = NO_FEED;
  private long accepted;
  private long malformed;
  private long malformedAndTold;
  private @Nullable String problem;

  /** The answer to a stream that has ended. */
  record Receipt(long accepted, long malformed, @Nullable String lastProblem) {}

  public FeedHandler(ControllerMachine controller) {
    this.controller = controller;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!handling && !(message instanceof HttpRequest request && isStream(request))) {
      context.fireChannelRead(message);
      return;
    }
    try {
      if (!handling) {
        handling = true;
        begin(context, (HttpRequest) message);
      } else if (lines != null && message instanceof HttpContent content) {
        read(context, lines, content);
      }
    } catch (BadInputException e) {
      lines = null;
      HttpServer.send(context, HttpServer.Reply.error(400, RunFailedException.describe(e)));
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void onReport(FeedReport report) {
    accepted++;
    reports.add(report);
  }

  @Override
  public void onMalformed(String cause) {
    malformed++;
    problem = cause;
  }

  /** Curl sends its standard input with PUT. */
  private static boolean isStream(HttpRequest request) {
    return (request.method().equals(HttpMethod.POST) || request.method().equals(HttpMethod.PUT))
        && request.decoderResult().isSuccess()
        && ROUTE.matcher(request.uri()).matches();
  }

  private void begin(ChannelHandlerContext context, HttpRequest request) {
    if (request.uri().startsWith("/internal/")) {
      lines = new LineSplitter(FeedBatch.MAX_LINE_BYTES, this, this::onBatch);
    } else {
      feed =
          chooseFeed(
              new QueryStringDecoder(request.uri()).parameters().getOrDefault("feed", List.of()));
      lines =
          new LineSplitter(
              PositionLineDecoder.MAX_LINE_BYTES,
              this,
              line -> onReport(PositionLineDecoder.decode(line, controller.scenario().places())));
    }
    // A script may send nothing for any length of time.
    context.pipeline().remove(ReadTimeoutHandler.class);
    if (HttpUtil.is100ContinueExpected(request)) {
      context.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  private int chooseFeed(List<String> wanted) {
    List<Feed> all = controller.scenario().feeds();
    List<Feed> streams =
        all.stream().filter(each -> each.source().mode() == Feed.Mode.API).toList();
    List<String> names = streams.stream().map(Feed::name).toList();
    if (streams.isEmpty()) {
      throw new BadInputException(
          "this run takes no positions: no entry of its nodes has 'live: stream'");
    }
    if (wanted.isEmpty() && streams.size() > 1) {
      throw new BadInputException(
          "name one of the feeds " + Text.list(names, 5) + " with ?feed=NAME");
    }
    String name = wanted.isEmpty() ? names.getFirst() : wanted.getFirst();
    if (!names.contains(name)) {
      throw new BadInputException(Text.unknown("feed", name, names));
    }
    return all.indexOf(streams.get(names.indexOf(name)));
  }

  private void read(ChannelHandlerContext context, LineSplitter splitter, HttpContent content) {
    byte[] bytes = ByteBufUtil.getBytes(content.content());
    splitter.add(bytes, bytes.length);
    boolean ended = content instanceof LastHttpContent;
    if (ended && content.decoderResult().isSuccess()) {
      splitter.endLine();
    }
    if (feed != NO_FEED) {
      long more = malformed - malformedAndTold;
      controller
          .feeds()
          .onBatch(
              new FeedBatch(feed, 0, null, List.copyOf(reports), more, more == 0 ? null : problem),
              System.nanoTime());
      reports.clear();
      malformedAndTold = malformed;
    }
    if (ended) {
      lines = null;
      HttpServer.send(
          context,
          accepted == 0 && problem != null
              ? HttpServer.Reply.error(400, problem)
              : HttpServer.Reply.json(new Receipt(accepted, malformed, problem)));
    }
  }

  private void onBatch(String line) {
    try {
      controller
          .feeds()
          .onBatch(
              Json.read(line.getBytes(StandardCharsets.UTF_8), FeedBatch.class), System.nanoTime());
    } catch (IOException _) {
      onMalformed("expected the batch of a feed's reader");
    }
  }
}
