package io.skymesh.controller.http;

import io.skymesh.controller.live.ControllerMachine;
import io.skymesh.controller.live.status.MapViewers;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.http.HttpServer;
import io.skymesh.net.http.HttpServer.Reply;
import io.skymesh.report.Report;
import io.skymesh.report.page.ReportPage;
import io.skymesh.report.page.RunHistory;
import io.skymesh.report.summary.EarlyEnd;
import io.skymesh.report.summary.Outcome;
import io.skymesh.report.summary.OutcomeBuilder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The HTTP routes that give a run's results. They run on the controller's event loop. */
public final class ReportRoutes {
  /** If the runtime hands in no findings for this long, it has probably been killed. */
  private static final long FINDINGS_TIMEOUT_NS = 30 * Nanos.SECOND;

  private final ControllerMachine controller;
  private final MapViewers viewers = new MapViewers();
  private Ending latest = Ending.withoutContent(0);
  private long finishedNs = Nanos.NEVER;

  /** What has been measured so far, as a report and as a page of the same instant. */
  public record Snapshot(Report report, String page) {}

  /**
   * How the run has ended. All but the revision is null if the asker has that revision already.
   *
   * @param revision 0 until the run has ended, and higher whenever the runtime has added something
   * @param state {@code finished}, {@code failed} or {@code interrupted}
   * @param verdict null, like {@code page}, if nothing was measured
   */
  record Ending(
      int revision,
      @Nullable String state,
      @Nullable Outcome outcome,
      @Nullable String verdict,
      @Nullable String page) {
    static Ending withoutContent(int revision) {
      return new Ending(revision, null, null, null, null);
    }
  }

  private ReportRoutes(ControllerMachine controller) {
    this.controller = controller;
  }

  static Map<String, HttpServer.Route> routes(ControllerMachine controller) {
    ReportRoutes routes = new ReportRoutes(controller);
    return Map.of(
        "/report",
        query ->
            query.containsKey("partial")
                ? ReadRoutes.json(controller.partialReport(System.nanoTime()))
                : routes.report(Reply::json),
        "/report.html",
        _ ->
            routes.report(
                report ->
                    new Reply(
                        200, "text/html; charset=utf-8", ReportPage.of(report, routes.history()))),
        "/outcome",
        query -> CompletableFuture.completedFuture(Reply.compact(routes.ending(query))),
        "/internal/snapshot",
        _ -> ReadRoutes.json(routes.snapshot()),
        "/internal/viewers",
        _ -> ReadRoutes.json(routes.viewers.allHave(routes.revision(), System.nanoTime())));
  }

  private CompletableFuture<Reply> report(Function<Report, Reply> form) {
    return controller.report().isDone()
        ? controller.report().thenApply(controller.reporter()::withFindings).thenApply(form)
        : CompletableFuture.completedFuture(Reply.error(409, "the run has not ended yet"));
  }

  private Snapshot snapshot() {
    Report report = controller.partialReport(System.nanoTime());
    return new Snapshot(report, ReportPage.of(report, history()));
  }

  private RunHistory history() {
    return controller.reporter().history(controller.replay(), controller.status(System.nanoTime()));
  }

  private Ending ending(Map<String, List<String>> query) {
    String known = query.getOrDefault("revision", List.of("0")).getFirst();
    if (!known.matches("\\d{1,9}")) {
      throw new BadInputException("the query parameter 'revision' must be a whole number");
    }
    if (query.containsKey("viewer")) {
      viewers.onRequest(query.get("viewer").getFirst(), Integer.parseInt(known), System.nanoTime());
    }
    int revision = revision();
    if (revision == 0 || revision == Integer.parseInt(known)) {
      return Ending.withoutContent(revision);
    }
    if (latest.revision() != revision) {
      latest = build(revision);
    }
    return latest;
  }

  private int revision() {
    long nowNs = System.nanoTime();
    Status status = controller.status(nowNs);
    if (status.phase() == Status.Phase.FINISHED) {
      finishedNs = Math.min(finishedNs, nowNs);
    }
    boolean ended =
        controller.reporter().earlyEnd(status) != null
            || (status.phase() == Status.Phase.FINISHED
                && (!controller.reporter().awaitsFindings()
                    || nowNs - finishedNs > FINDINGS_TIMEOUT_NS));
    return ended ? 1 + controller.reporter().additions() : 0;
  }

  private Ending build(int revision) {
    RunHistory history = history();
    EarlyEnd end = history.earlyEnd();
    String state = end == null ? "finished" : end.interrupted() ? "interrupted" : "failed";
    Report report;
    try {
      report = controller.partialReport(System.nanoTime());
    } catch (RunFailedException _) {
      return new Ending(
          revision, state, OutcomeBuilder.ofUnmeasured(Objects.requireNonNull(end)), null, null);
    }
    return new Ending(
        revision,
        state,
        history.outcome(report),
        report.fidelity().verdict(),
        ReportPage.of(report, history));
  }
}
