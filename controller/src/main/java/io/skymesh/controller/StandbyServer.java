package io.skymesh.controller;

import io.netty.channel.EventLoopGroup;
import io.skymesh.controller.http.BrowserGuard;
import io.skymesh.controller.http.StoredRunsHandler;
import io.skymesh.controller.http.TokenHandler;
import io.skymesh.controller.http.UploadHandler;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.RunStore;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.socket.Sockets;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/**
 * Serves the HTTP API while the scenario does not load, usually because a track file is missing.
 * The status shows the error. The server accepts uploads, and tries to load the scenario again
 * after each one.
 */
public final class StandbyServer {

  /**
   * The error of an attempt to load the scenario, and the number of uploads before that attempt.
   */
  private record Attempt(int uploads, String error) {}

  private StandbyServer() {}

  /** Returns the scenario once it loads. By then this server has released the API's port. */
  public static Scenario await(
      Supplier<Scenario> loader, Path uploads, InetSocketAddress api, Token token, RunStore store) {
    AtomicReference<Attempt> last = new AtomicReference<>(new Attempt(0, ""));
    AtomicInteger uploaded = new AtomicInteger();
    Semaphore stored = new Semaphore(0);
    EventLoopGroup loop = Sockets.loops("standby", 1);
    try {
      for (boolean listening = false; true; listening = true) {
        int seen = uploaded.get();
        try {
          return loader.get();
        } catch (BadInputException e) {
          last.set(new Attempt(seen, RunFailedException.describe(e)));
          System.err.println(
              "Waiting for an upload, as the scenario does not load: " + e.getMessage());
        }
        if (!listening) {
          new HttpServer(
              loop,
              api,
              Map.of(
                  "/status",
                  _ ->
                      CompletableFuture.completedFuture(
                          HttpServer.Reply.json(
                              status(Objects.requireNonNull(last.get()), uploaded.get(), store)))),
              Map.of(),
              () ->
                  List.of(
                      new BrowserGuard(api),
                      new TokenHandler(token),
                      new UploadHandler(
                          uploads,
                          answered -> {
                            uploaded.incrementAndGet();
                            answered.addListener(_ -> stored.release());
                          }),
                      HttpServer.wholeRequests(),
                      new StoredRunsHandler(store)));
        }
        stored.acquireUninterruptibly();
        stored.drainPermits();
      }
    } finally {
      Sockets.close(loop);
    }
  }

  /** An error from before the latest upload is left out, because that upload may have fixed it. */
  private static Status status(Attempt last, int uploads, RunStore store) {
    return Status.unloaded(
        last.uploads() == uploads ? List.of(last.error()) : List.of(), store.earlierRuns());
  }
}
