package io.skymesh.controller;

import io.skymesh.controller.live.Conductor;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.view.Assets;
import io.skymesh.controller.view.ReportPage;
import io.skymesh.core.BadInputException;
import io.skymesh.net.HttpServer;
import io.skymesh.net.HttpServer.Reply;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The controller's HTTP routes. They run on the conductor's thread, and change nothing. */
final class Api {
  private Api() {}

  static Map<String, HttpServer.Route> routes(Conductor conductor) {
    Map<String, HttpServer.Route> routes = new HashMap<>();
    routes.put(
        "/",
        _ -> text("text/html", Assets.page("map.html", List.of("panels.js", "live.js"), Map.of())));
    routes.put("/openapi.yaml", _ -> text("application/yaml", Assets.text("openapi.yaml")));
    routes.put("/status", _ -> json(conductor.status(System.nanoTime())));
    routes.put("/map", _ -> map(conductor));
    routes.put("/vitals", _ -> json(conductor.vitals().samples()));
    routes.put(
        "/node",
        query ->
            conductor
                .lookout()
                .node(parameter(query, "id"), System.nanoTime())
                .thenApply(Reply::json));
    routes.put(
        "/path",
        query ->
            conductor
                .lookout()
                .path(parameter(query, "from"), parameter(query, "to"), System.nanoTime())
                .thenApply(Reply::json));
    routes.put(
        "/why",
        query ->
            conductor.explain(parameter(query, "a"), parameter(query, "b")).thenApply(Reply::json));
    routes.put("/flows", _ -> json(conductor.lookout().flows()));
    routes.put("/faults", _ -> json(conductor.faults()));
    routes.put("/gateways", _ -> json(conductor.gateways()));
    routes.put(
        "/report",
        query ->
            query.containsKey("partial")
                ? json(conductor.soFar(System.nanoTime()))
                : report(conductor, Reply::json));
    routes.put(
        "/report.html",
        _ ->
            report(
                conductor,
                report ->
                    new Reply(
                        200,
                        "text/html; charset=utf-8",
                        ReportPage.of(report, conductor.replay()))));
    routes.put(
        "/internal/scenario", _ -> text("application/json", conductor.scenario().source().json()));
    // Nodes have nothing to tell before the start, and scraping hundreds would slow it.
    routes.put(
        "/targets",
        _ ->
            json(
                List.of(
                    targets("channel", conductor.metricsUrls(false)),
                    targets(
                        "node", conductor.started() ? conductor.metricsUrls(true) : List.of()))));
    routes.put("/metrics", metrics(conductor));
    return routes;
  }

  private static CompletableFuture<Reply> json(Object value) {
    return CompletableFuture.completedFuture(Reply.json(value));
  }

  private static CompletableFuture<Reply> text(String type, String body) {
    return CompletableFuture.completedFuture(new Reply(200, type + "; charset=utf-8", body));
  }

  private static CompletableFuture<Reply> map(Conductor conductor) {
    return conductor
        .lookout()
        .map(System.nanoTime())
        .thenApply(
            frame -> Reply.compact(Map.of("ids", conductor.scenario().ids(), "frame", frame)));
  }

  /** A group of Prometheus's HTTP service discovery. */
  private static Map<String, Object> targets(String role, List<String> urls) {
    return Map.of(
        "targets",
        urls.stream().map(url -> URI.create(url).getAuthority()).toList(),
        "labels",
        Map.of("role", role));
  }

  private static CompletableFuture<Reply> report(
      Conductor conductor, Function<Report, Reply> form) {
    return conductor.report().isDone()
        ? conductor.report().thenApply(form)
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
