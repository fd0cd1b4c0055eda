package io.skymesh.controller.http;

import io.netty.channel.ChannelFuture;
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
import io.netty.util.ReferenceCountUtil;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.http.HttpServer;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Handles {@code PUT /files/NAME}, which stores a track file. An upload that breaks off leaves no
 * file.
 */
public final class UploadHandler extends ChannelInboundHandlerAdapter {
  public static final long MAX_UPLOAD_BYTES = 256L << 20;

  private static final String ROUTE = "/files/";

  /**
   * Matches a plain file name, or a path under {@code tracks/} as a resolved scenario has it. Such
   * a path keeps the file's original name, so it may contain any character.
   */
  private static final Pattern NAME =
      Pattern.compile("\\w[\\w .+-]{0,199}|tracks/\\d{1,6}/(?!\\.\\.?$)[^/\\x00]{1,255}");

  private final @Nullable Path folder;

  /** Is called when a file has been stored, with the future of the response that confirms it. */
  private final Consumer<ChannelFuture> onStored;

  private boolean handling;
  private @Nullable Upload upload;

  private record Upload(Path partial, Path target, OutputStream out) {}

  /**
   * Creates the handler of one connection.
   *
   * @param folder where files are stored, or null to reject uploads because the scenario has loaded
   */
  public UploadHandler(@Nullable Path folder, Consumer<ChannelFuture> onStored) {
    this.folder = folder;
    this.onStored = onStored;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    boolean begins =
        !handling
            && message instanceof HttpRequest request
            && request.method().equals(HttpMethod.PUT)
            && request.uri().startsWith(ROUTE);
    if (!handling && !begins) {
      context.fireChannelRead(message);
      return;
    }
    handling = true;
    try {
      if (begins) {
        begin(context, (HttpRequest) message);
      } else if (upload != null && message instanceof HttpContent content) {
        writeContent(context, upload, content);
      }
    } catch (IOException | InvalidPathException e) {
      discard();
      HttpServer.send(
          context,
          HttpServer.Reply.error(507, "cannot store the file: " + RunFailedException.describe(e)));
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    discard();
    context.fireChannelInactive();
  }

  private void begin(ChannelHandlerContext context, HttpRequest request) throws IOException {
    String name = new QueryStringDecoder(request.uri()).path().substring(ROUTE.length());
    long length =
        HttpUtil.isTransferEncodingChunked(request) ? -1 : HttpUtil.getContentLength(request, -1L);
    if (folder == null) {
      HttpServer.send(
          context, HttpServer.Reply.error(409, "the scenario has all its files already"));
    } else if (!NAME.matcher(name).matches()) {
      HttpServer.send(
          context,
          HttpServer.Reply.error(
              400,
              "a file's name has letters, digits, spaces and _.+-, unlike " + Text.quote(name)));
    } else if (length < 0 || length > MAX_UPLOAD_BYTES) {
      HttpServer.send(
          context,
          HttpServer.Reply.error(400, "an upload must state its length, of at most 256 MB"));
    } else {
      Files.createDirectories(folder.resolve(name).getParent());
      Path partial = Files.createTempFile(folder, ".upload", "");
      upload = new Upload(partial, folder.resolve(name), new FileOutputStream(partial.toFile()));
      if (HttpUtil.is100ContinueExpected(request)) {
        context.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
      }
    }
  }

  private void writeContent(ChannelHandlerContext context, Upload open, HttpContent content)
      throws IOException {
    content.content().readBytes(open.out(), content.content().readableBytes());
    if (content instanceof LastHttpContent && content.decoderResult().isSuccess()) {
      open.out().close();
      Files.move(open.partial(), open.target(), StandardCopyOption.ATOMIC_MOVE);
      upload = null;
      onStored.accept(
          HttpServer.send(
              context, HttpServer.Reply.json(Map.of("bytes", Files.size(open.target())))));
    }
  }

  private void discard() {
    Upload open = upload;
    upload = null;
    if (open != null) {
      open.partial().toFile().delete();
      try {
        open.out().close();
      } catch (IOException _) {
        // The file has been deleted, so a failure to close it does no harm.
      }
    }
  }
}
