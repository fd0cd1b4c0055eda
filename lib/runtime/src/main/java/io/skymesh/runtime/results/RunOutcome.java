package io.skymesh.runtime.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.controller.http.ReportRoutes;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a run that has finished, or was cut short.
 *
 * @param page the report as HTML
 * @param last the controller's last status; null in {@code sim}
 */
public record RunOutcome(Report report, String page, @Nullable Status last) {
  private static final Duration POLL = Duration.ofMillis(100);

  public static RunOutcome fetch(ApiClient client, Status last) {
    return new RunOutcome(client.report(), client.text("/report.html"), last);
  }

  /**
   * Fetches the outcome of a run that another process drives, once that process has handed in what
   * the apps did. It asks as a live map does, so that the run waits for it.
   */
  public static RunOutcome fetchOnceComplete(
      ApiClient client, Status last, Consumer<Duration> sleep) {
    if (!client.offers("/outcome")) {
      return fetch(client, last);
    }
    String route = "/outcome?viewer=" + UUID.randomUUID();
    int revision;
    while ((revision = client.get(route, JsonNode.class).path("revision").asInt()) == 0) {
      sleep.accept(POLL);
    }
    RunOutcome outcome = fetch(client, last);
    client.offers(route + "&revision=" + revision);
    return outcome;
  }

  /** Fetches what has been measured so far. It fails if that is nothing. */
  public static RunOutcome fetchPartial(ApiClient client, Status last) {
    ReportRoutes.Snapshot snapshot = client.get("/internal/snapshot", ReportRoutes.Snapshot.class);
    return new RunOutcome(snapshot.report(), snapshot.page(), last);
  }

  /**
   * Fails if the run did not meet the scenario's {@code expect}. Call this after the results have
   * been written.
   */
  public void requireExpected() {
    if (!report.unmet().isEmpty()) {
      throw new RunFailedException("not as expected: " + String.join("; ", report.unmet()));
    }
  }
}
