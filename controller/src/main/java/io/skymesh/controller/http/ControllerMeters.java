package io.skymesh.controller.http;

import io.skymesh.controller.live.status.Status;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;
import io.skymesh.report.FeedResult;
import java.util.List;

/** The controller's metrics of the run's progress. {@link TotalsMeters} has those of its counts. */
final class ControllerMeters {
  private ControllerMeters() {}

  static SnapshotMeters<Status> register(MicrometerPage page, Status first) {
    SnapshotMeters<Status> meters =
        new SnapshotMeters<>(page::add, "skymesh.controller.", first)
            .gauge("scenario.time.seconds", "Scenario time", Status::timeS)
            .gauge("scenario.duration.seconds", "The length of the run", Status::durationS)
            .gauge(
                "running",
                "1 while the run is in its running phase, paused or not",
                s -> s.phase() == Status.Phase.RUNNING ? 1 : 0)
            .gauge(
                "failed", "1 if the run has failed", s -> s.phase() == Status.Phase.FAILED ? 1 : 0)
            .gauge(
                "slowdown.ratio",
                "Real seconds for each scenario second so far; NaN until time 0",
                s -> s.timeS() > 0 ? s.slowdown() : Double.NaN)
            .gauge(
                "speed.ratio",
                "Scenario seconds for each real one, of late; NaN unless the run is running",
                s -> s.phase() == Status.Phase.RUNNING ? s.speed() : Double.NaN)
            .gauge("nodes", "Nodes in the scenario", Status::nodes)
            .gauge("nodes.ready", "Nodes that have attached to the emulator", Status::nodesReady)
            .gauge(
                "nodes.restarted",
                "Nodes whose daemons have restarted and lost their counts",
                s -> s.counts().nodesRestarted())
            .gauge("pod.problems", "Pods that have crashed or cannot start", Status::podProblems)
            .gauge(
                "roles.silent",
                "Roles that are silent or cannot reach the emulator",
                s -> s.silent().size());
    for (String verdict : List.of("ok", "degraded", "invalid")) {
      meters.gauge(
          "verdict",
          "1 for the verdict of a run that has ended",
          s -> verdict.equals(s.verdict()) ? 1 : 0,
          "verdict",
          verdict);
    }
    for (int i = 0; i < first.feeds().size(); i++) {
      registerFeed(meters, i, first.feeds().get(i).name());
    }
    return meters;
  }

  private static void registerFeed(SnapshotMeters<Status> meters, int feed, String name) {
    meters
        .gauge(
            "feed.receiving",
            "1 while a feed brings new positions",
            s -> s.feeds().get(feed).state().equals(FeedResult.RECEIVING) ? 1 : 0,
            "feed",
            name)
        .gauge(
            "feed.aircraft",
            "Places of a feed that are taken",
            s -> s.feeds().get(feed).aircraft(),
            "feed",
            name);
    for (FeedResult.Outcome outcome : FeedResult.Outcome.values()) {
      meters.counter(
          "feed.reports",
          "Reports of a feed, by what became of them",
          s -> (double) s.feeds().get(feed).count(outcome),
          "feed",
          name,
          "outcome",
          outcome.label());
    }
  }
}
