package io.skymesh.controller.http;

import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.live.status.StatusText;
import io.skymesh.core.BadInputException;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.http.HttpServer.Reply;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.ground.GroundMeter;
import io.skymesh.report.packets.OutageMeter;
import io.skymesh.report.packets.RequestStats;
import io.skymesh.report.page.PageResources;
import io.skymesh.report.page.ReportPage;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The HTTP routes that only read from a run. They run on the controller's event loop. */
public final class ReadRoutes {
  private static final String WEB = "/io/skymesh/controller/web/";

  private static final List<String> SCRIPTS =
      Stream.of(
              "api.js",
              "panels.js",
              "sparklines.js",
              "orders.js",
              "steering.js",
              "ending.js",
              "live.js")
          .map(name -> WEB + name)
          .toList();

  private ReadRoutes() {}

  public static Map<String, HttpServer.Route> routes(ControllerMachine controller) {
    Map<String, HttpServer.Route> routes = new HashMap<>();
    routes.put(
        "/",
        _ ->
            text(
                "text/html",
                PageResources.page(
                    WEB + "map.html",
                    PageResources.script(SCRIPTS),
                    List.of(ReportPage.script()),
                    Map.of())));
    routes.put(
        "/openapi.yaml", _ -> text("application/yaml", PageResources.text(WEB + "openapi.yaml")));
    routes.put("/status", _ -> json(controller.status(System.nanoTime())));
    routes.put(
        "/status.txt",
        _ -> text("text/plain", StatusText.of(controller.status(System.nanoTime()))));
    routes.put(
        "/map", _ -> controller.inspector().map(System.nanoTime()).thenApply(Reply::compact));
    routes.put("/vitals", _ -> json(controller.recentStats().samples()));
    routes.put(
        "/node",
        query ->
            controller
                .inspector()
                .node(controller.feeds().nodeOf(parameter(query, "id")), System.nanoTime())
                .thenApply(Reply::json));
    routes.put(
        "/path",
        query ->
            controller
                .inspector()
                .path(parameter(query, "from"), parameter(query, "to"), System.nanoTime())
                .thenApply(Reply::json));
    routes.put(
        "/why",
        query ->
            controller
                .explain(parameter(query, "a"), parameter(query, "b"))
                .thenApply(Reply::json));
    routes.put("/flows", _ -> json(controller.orderHandler().flows()));
    routes.put("/aircraft", _ -> json(controller.feeds().occupants()));
    routes.put("/faults", _ -> json(controller.faults()));
    routes.put("/gateways", _ -> json(controller.gateways()));
    routes.putAll(ReportRoutes.routes(controller));
    routes.put(
        "/internal/scenario", _ -> text("application/json", controller.scenario().source().json()));
    // Nodes are listed only once the run has started. Before that they have no counts, and scraping
    // hundreds of them would slow the start.
    routes.put(
        "/targets",
        _ ->
            json(
                List.of(
                    targets("channel", controller.metricsUrls(false)),
                    targets(
                        "node", controller.started() ? controller.metricsUrls(true) : List.of()))));
    routes.put("/metrics", metrics(controller));
    return routes;
  }

  static CompletableFuture<Reply> json(Object value) {
    return CompletableFuture.completedFuture(Reply.json(value));
  }

  private static CompletableFuture<Reply> text(String type, String body) {
    return CompletableFuture.completedFuture(new Reply(200, type + "; charset=utf-8", body));
  }

  /** Returns one target group in the format of Prometheus's HTTP service discovery. */
  private static Map<String, Object> targets(String role, List<String> urls) {
    return Map.of(
        "targets",
        urls.stream().map(url -> URI.create(url).getAuthority()).toList(),
        "labels",
        Map.of("role", role));
  }

  private static HttpServer.Route metrics(ControllerMachine controller) {
    MicrometerPage page = new MicrometerPage();
    SnapshotMeters<Status> meters =
        ControllerMeters.register(page, controller.status(System.nanoTime()));
    TotalsMeters totalsMeters = new TotalsMeters(page::add);
    SnapshotMeters<List<OutageMeter.Outages>> outageMeters = OutageMeters.register(page::add);
    GroundMeter ground = controller.events().traffic().ground();
    Runnable groundPublisher =
        ground.scenario().config().ground().isUsed()
            ? new GroundMeters(page::add, ground)::publish
            : () -> {};
    SnapshotMeters<RequestStats> requestMeters = RequestMeters.register(page::add);
    return query -> {
      Status status = controller.status(System.nanoTime());
      meters.publish(status);
      groundPublisher.run();
      outageMeters.publish(controller.events().traffic().outages());
      requestMeters.publish(controller.events().traffic().requests());
      controller
          .totals()
          .ifPresent(
              totals -> totalsMeters.publish(totals, status.phase() == Status.Phase.FINISHED));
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
