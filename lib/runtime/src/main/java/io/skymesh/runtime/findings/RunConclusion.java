package io.skymesh.runtime.findings;

import io.skymesh.controller.live.status.Status;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.figures.Findings;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.sim.HopStretch;
import io.skymesh.scenario.Scenario;
import java.util.List;

/** Completes the report of a real-time run with what its controller cannot know. */
public final class RunConclusion {
  private RunConclusion() {}

  /**
   * Hands the findings to the controller of a finished run, so that its API serves the same report
   * as the run's folder has, and fetches that report.
   */
  public static RunOutcome fetch(
      ApiClient client, Status last, Scenario scenario, Findings ofApps, List<AppOutcome> apps) {
    client.addApps(apps);
    client.addFindings(ofApps.plus(HopStretch.findIfExpected(scenario, client::report)));
    RunOutcome outcome = RunOutcome.fetch(client, last);
    client.awaitViewers();
    return outcome;
  }
}
