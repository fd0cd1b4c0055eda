package io.skymesh.controller;

import io.skymesh.controller.live.Conductor;
import io.skymesh.controller.live.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.net.HttpServer;
import io.skymesh.net.HttpServer.Reply;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The controller's HTTP routes. They run on the conductor's thread, and change nothing. */
final class Api {
  private Api() {}

  static Map<String, HttpServer.Route> routes(Conductor conductor) {
    return Map.of(
        "/status",
        _ -> CompletableFuture.completedFuture(Reply.json(conductor.status(System.nanoTime()))),
        "/why",
        query ->
            conductor.explain(parameter(query, "a"), parameter(query, "b")).thenApply(Reply::json),
        "/report",
        _ -> report(conductor),
        "/faults",
        _ -> CompletableFuture.completedFuture(Reply.json(conductor.faults())),
        "/gateways",
        _ -> CompletableFuture.completedFuture(Reply.json(conductor.gateways())),
        "/targets",
        _ ->
            CompletableFuture.completedFuture(
                Reply.json(
                    List.of(
                        targets("channel", conductor.metricsUrls(false)),
                        // Nodes have nothing to tell before, and scraping hundreds slows the
                        // start of the rest.
                        targets(
                            "node",
                            conductor.started() ? conductor.metricsUrls(true) : List.of())))),
        "/metrics",
        metrics(conductor));
  }

  /** A group of Prometheus's HTTP service discovery. */
  private static Map<String, Object> targets(String role, List<String> urls) {
    return Map.of(
        "targets",
        urls.stream().map(url -> URI.create(url).getAuthority()).toList(),
        "labels",
        Map.of("role", role));
  }

  private static CompletableFuture<Reply> report(Conductor conductor) {
    return conductor.report().isDone()
        ? conductor.report().thenApply(Reply::json)
        : CompletableFuture.completedFuture(Reply.error(409, "the run has not ended yet"));
  }

  private static HttpServer.Route metrics(Conductor conductor) {
    MicrometerPage page = new MicrometerPage();
    SnapshotMeters<Status> meters =
        ControllerMeters.register(page, conductor.status(System.nanoTime()));
    return query -> {
      meters.publish(conductor.status(System.nanoTime()));
      return page.get(query);
    };
  }

  private static String parameter(Map<String, List<String>> query, String name) {
    List<String> values = query.getOrDefault(name, List.of());
    if (values.size() != 1) {
      throw new BadInputException("expected one query parameter '" + name + "'");
    }
    return values.getFirst();
  }
}
