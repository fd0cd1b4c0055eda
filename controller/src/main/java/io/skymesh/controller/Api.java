package io.skymesh.controller;

import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.skymesh.controller.live.Conductor;
import io.skymesh.controller.live.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.net.HttpServer;
import io.skymesh.net.HttpServer.Reply;
import io.skymesh.net.SnapshotMeters;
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
                conductor
                    .explain(parameter(query, "a"), parameter(query, "b"))
                    .thenApply(Reply::json),
        "/report", _ -> report(conductor),
        "/metrics", metrics(conductor));
  }

  private static CompletableFuture<Reply> report(Conductor conductor) {
    return conductor.report().isDone()
        ? conductor.report().thenApply(Reply::json)
        : CompletableFuture.completedFuture(Reply.error(409, "the run has not ended yet"));
  }

  private static HttpServer.Route metrics(Conductor conductor) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    SnapshotMeters<Status> meters =
        new SnapshotMeters<>(
                registry, "skymesh.controller.", Tags.empty(), conductor.status(System.nanoTime()))
            .gauge("scenario.time.seconds", "Scenario time", Status::timeS)
            .gauge("scenario.duration.seconds", "The length of the run", Status::durationS)
            .gauge(
                "running",
                "1 while scenario time runs",
                s -> s.phase() == Status.Phase.RUNNING ? 1 : 0)
            .gauge("nodes", "Nodes in the scenario", Status::nodes)
            .gauge("nodes.ready", "Nodes that have attached to the emulator", Status::nodesReady)
            .counter("packets.sent", "Packets sent by all flows", s -> s.counts().sent())
            .counter("packets.delivered", "Packets delivered", s -> s.counts().delivered())
            .counter(
                "packets.dropped", "Packets that the model dropped", s -> s.counts().dropped());
    return query -> {
      meters.publish(conductor.status(System.nanoTime()));
      return HttpServer.metrics(registry).get(query);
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
