package io.skymesh.controller.http;

import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.live.status.StatusText;
import io.skymesh.core.BadInputException;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.http.HttpServer.Reply;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.Report;
import io.skymesh.report.packets.OutageMeter;
import io.skymesh.report.page.PageResources;
import io.skymesh.report.page.ReportPage;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The HTTP routes that only read from a run. They run on the controller's event loop. */
public final class ReadRoutes {
  private static final String WEB = "/io/skymesh/controller/web/";

  private ReadRoutes() {}

  /** What has been measured so far, as a report and as a page of the same instant. */
  public record Snapshot(Report report, String page) {}

  public static Map<String, HttpServer.Route> routes(ControllerMachine controller) {
    Map<String, HttpServer.Route> routes = new HashMap<>();
    routes.put(
        "/",
        _ ->
            text(
                "text/html",
                PageResources.page(
                    WEB + "map.html", List.of(WEB + "panels.js", WEB + "live.js"), Map.of())));
    routes.put(
        "/openapi.yaml", _ -> text("application/yaml", PageResources.text(WEB + "openapi.yaml")));
    routes.put("/status", _ -> json(controller.status(System.nanoTime())));
    routes.put(
        "/status.txt",
        _ -> text("text/plain", StatusText.of(controller.status(System.nanoTime()))));
    routes.put("/map", _ -> map(controller));
    routes.put("/vitals", _ -> json(controller.recentStats().samples()));
    routes.put(
        "/node",
        query ->
            controller
                .inspector()
                .node(parameter(query, "id"), System.nanoTime())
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
    routes.put("/flows", _ -> json(controller.inspector().flows()));
    routes.put("/faults", _ -> json(controller.faults()));
    routes.put("/gateways", _ -> json(controller.gateways()));
    addReports(controller, routes);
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

  private static void addReports(
      ControllerMachine controller, Map<String, HttpServer.Route> routes) {
    routes.put(
        "/report",
        query ->
            query.containsKey("partial")
                ? json(controller.partialReport(System.nanoTime()))
                : report(controller, Reply::json));
    routes.put(
        "/report.html",
        _ ->
            report(
                controller,
                report ->
                    new Reply(
                        200,
                        "text/html; charset=utf-8",
                        ReportPage.of(report, controller.replay()))));
    routes.put("/internal/snapshot", _ -> json(snapshot(controller)));
  }

  private static CompletableFuture<Reply> json(Object value) {
    return CompletableFuture.completedFuture(Reply.json(value));
  }

  private static CompletableFuture<Reply> text(String type, String body) {
    return CompletableFuture.completedFuture(new Reply(200, type + "; charset=utf-8", body));
  }

  private static CompletableFuture<Reply> map(ControllerMachine controller) {
    return controller
        .inspector()
        .map(System.nanoTime())
        .thenApply(
            frame -> Reply.compact(Map.of("ids", controller.scenario().ids(), "frame", frame)));
  }

  /** Returns one target group in the format of Prometheus's HTTP service discovery. */
  private static Map<String, Object> targets(String role, List<String> urls) {
    return Map.of(
        "targets",
        urls.stream().map(url -> URI.create(url).getAuthority()).toList(),
        "labels",
        Map.of("role", role));
  }

  private static CompletableFuture<Reply> report(
      ControllerMachine controller, Function<Report, Reply> form) {
    return controller.report().isDone()
        ? controller.report().thenApply(controller.reporter()::withFindings).thenApply(form)
        : CompletableFuture.completedFuture(Reply.error(409, "the run has not ended yet"));
  }

  private static Snapshot snapshot(ControllerMachine controller) {
    Report report = controller.partialReport(System.nanoTime());
    return new Snapshot(report, ReportPage.of(report, controller.replay()));
  }

  private static HttpServer.Route metrics(ControllerMachine controller) {
    MicrometerPage page = new MicrometerPage();
    SnapshotMeters<Status> meters =
        ControllerMeters.register(page, controller.status(System.nanoTime()));
    TotalsMeters totalsMeters = new TotalsMeters(page::add);
    SnapshotMeters<List<OutageMeter.Outages>> outageMeters = OutageMeters.register(page::add);
    return query -> {
      Status status = controller.status(System.nanoTime());
      meters.publish(status);
      outageMeters.publish(controller.events().traffic().outages());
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
