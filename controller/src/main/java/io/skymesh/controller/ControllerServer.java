package io.skymesh.controller;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.skymesh.controller.http.BrowserGuard;
import io.skymesh.controller.http.CaptureRoute;
import io.skymesh.controller.http.ChangeHandler;
import io.skymesh.controller.http.FeedHandler;
import io.skymesh.controller.http.ReadRoutes;
import io.skymesh.controller.http.StoredRunsHandler;
import io.skymesh.controller.http.TokenHandler;
import io.skymesh.controller.http.UploadHandler;
import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.RunStore;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.control.ControlCodec;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.Report;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link ControllerMachine} in real time, behind its control port and its HTTP API. One
 * event loop runs all three, so the machine needs no locks.
 */
public final class ControllerServer implements AutoCloseable {
  private static final long TICK_MS = 50;
  private static final long CAPTURE_FLUSH_TIMEOUT_S = 3;

  private final EventLoopGroup loop = Sockets.loops("controller", 1);
  private final ControllerMachine controller;
  private final CaptureRoute captures;
  private final InetSocketAddress controlAddress;
  private final String url;

  /**
   * Starts a controller, which waits for the other roles.
   *
   * @param control where the other roles connect; port 0 takes a free one
   * @param api where the HTTP API listens
   */
  public ControllerServer(
      Scenario scenario,
      long runId,
      Deployment deployment,
      InetSocketAddress control,
      InetSocketAddress api) {
    this(scenario, runId, deployment, control, api, null, Map.of());
  }

  /** Starts a controller that also serves stored runs and further routes, as it does under Helm. */
  public ControllerServer(
      Scenario scenario,
      long runId,
      Deployment deployment,
      InetSocketAddress control,
      InetSocketAddress api,
      @Nullable RunStore store,
      Map<String, HttpServer.Route> moreRoutes) {
    controller = new ControllerMachine(scenario, runId, deployment, new SecureRandom()::nextLong);
    captures = new CaptureRoute(controller.scenario(), controller.captures(), controller.events());
    Map<String, HttpServer.Route> routes = new HashMap<>(ReadRoutes.routes(controller));
    routes.putAll(moreRoutes);
    try {
      Channel listening =
          Sockets.listen(
              loop,
              control,
              pipeline -> pipeline.addLast(new RoleConnectionHandler(pipeline.channel())));
      controlAddress = (InetSocketAddress) listening.localAddress();
      url =
          new HttpServer(
                  loop,
                  api,
                  routes,
                  Map.of(
                      "/internal/capture",
                      captures,
                      "/internal/events",
                      captures.ofEvents(),
                      "/internal/tracks",
                      captures.ofTracks(controller.feeds().tracks())),
                  () ->
                      List.of(
                          new BrowserGuard(api),
                          new TokenHandler(deployment.token()),
                          new UploadHandler(null, _ -> {}),
                          new FeedHandler(controller),
                          HttpServer.wholeRequests(),
                          new StoredRunsHandler(store),
                          new ChangeHandler(controller, deployment.ownerKey())))
              .url(Sockets.LOOPBACK);
    } catch (RunFailedException e) {
      close();
      throw e;
    }
    loop.scheduleWithFixedDelay(
        () -> guard(() -> controller.tick(System.nanoTime())), 0, TICK_MS, TimeUnit.MILLISECONDS);
  }

  public InetSocketAddress controlAddress() {
    return controlAddress;
  }

  /** The base URL of the HTTP API. */
  public String url() {
    return url;
  }

  /** Completes with the report, or fails with a {@link RunFailedException}. */
  public CompletableFuture<Report> report() {
    return controller.report();
  }

  public Status status() {
    return CompletableFuture.supplyAsync(() -> controller.status(System.nanoTime()), loop).join();
  }

  /** Ends the run without a report. */
  public void fail(String cause) {
    loop.execute(() -> controller.fail(cause));
  }

  /** Returns the controller's event loop, so that a test can stall it. */
  public Executor thread() {
    return loop;
  }

  @Override
  public void close() {
    if (controller.report().isDone()) {
      captures.drained().completeOnTimeout(null, CAPTURE_FLUSH_TIMEOUT_S, TimeUnit.SECONDS).join();
    }
    Sockets.close(loop);
  }

  private void guard(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      controller.fail(
          e instanceof RunFailedException
              ? RunFailedException.describe(e)
              : PluginErrors.attribute(e).orElse("internal error in the controller: " + e));
    }
  }

  private final class RoleConnectionHandler extends SimpleChannelInboundHandler<ByteBuf>
      implements RoleConnection {
    private final Channel channel;
    private final ControlCodec codec = new ControlCodec(() -> controller.isRegistered(this));
    private ChannelFuture sent;

    RoleConnectionHandler(Channel channel) {
      this.channel = channel;
      sent = channel.newSucceededFuture();
    }

    @Override
    public void send(ControlMessage message) {
      sent = channel.writeAndFlush(Unpooled.wrappedBuffer(ControlCodec.encode(message)));
    }

    @Override
    public void close() {
      sent.addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf read) throws IOException {
      ByteBuffer bytes = read.nioBuffer();
      for (ControlMessage message; (message = codec.decode(bytes)) != null; ) {
        onMessage(message);
      }
    }

    private void onMessage(ControlMessage message) {
      boolean wasStarted = controller.started();
      guard(() -> controller.onMessage(this, message, System.nanoTime()));
      if (message instanceof ControlMessage.Ready && !wasStarted && controller.started()) {
        // In the local runtime, this moves the objects that the roles have just created out of the
        // young generation. Otherwise the run's first collections would copy them, and each would
        // delay frames by 40 ms.
        System.gc();
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      controller.onClosed(this, System.nanoTime());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}
