package io.skymesh.controller;

import io.netty.channel.EventLoopGroup;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.net.HttpServer;
import io.skymesh.net.Sockets;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/**
 * Stands in for a controller whose scenario does not load yet. Its status says why, and it takes
 * uploads of track files, after each of which it tries again.
 */
public final class Lobby {
  private Lobby() {}

  /** Gives the scenario once it loads. The API's port is free again by then. */
  public static Scenario await(
      Supplier<Scenario> loader, Path uploads, InetSocketAddress api, Token token) {
    AtomicReference<String> fault = new AtomicReference<>("");
    Semaphore stored = new Semaphore(0);
    EventLoopGroup loop = Sockets.loops("lobby", 1);
    try {
      for (boolean listening = false; true; listening = true) {
        try {
          return loader.get();
        } catch (BadInputException e) {
          fault.set(RunFailedException.describe(e));
          System.err.println(
              "Waiting for an upload, as the scenario does not load: " + fault.get());
        }
        if (!listening) {
          new HttpServer(
              loop,
              api,
              Map.of(
                  "/status",
                  _ ->
                      CompletableFuture.completedFuture(
                          HttpServer.Reply.json(Status.unloaded(String.valueOf(fault.get()))))),
              Map.of(),
              () ->
                  List.of(
                      new BrowserGuard(api),
                      new TokenHandler(token),
                      new UploadHandler(uploads, stored::release),
                      HttpServer.wholeRequests()));
        }
        stored.acquireUninterruptibly();
      }
    } finally {
      Sockets.close(loop);
    }
  }
}
