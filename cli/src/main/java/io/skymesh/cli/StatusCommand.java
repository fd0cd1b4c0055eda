package io.skymesh.cli;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Text;
import io.skymesh.runtime.client.ApiClient;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code skymesh status}. */
@Command(name = "status", description = "Shows how a live run is going.")
final class StatusCommand implements Runnable {
  private static final int MAX_PROBLEMS = 5;

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Mixin private AnswerFormat format = new AnswerFormat();

  @Override
  public void run() {
    ApiClient client = live.client();
    format.print(client.status(), status -> text(status, client.place()));
  }

  static String text(Status status, String place) {
    if (status.runId().isEmpty()) {
      return Text.format("No run has started in %s%n", place)
          + rows("waits for", status.waitingFor())
          + rows("problem", status.problems())
          + rows("earlier", status.earlierRuns());
    }
    return Text.format(
            "%s: run %s in %s, %s%n",
            status.scenario(),
            status.runId(),
            status.runtime(),
            status.paused() ? "paused" : status.phase().label())
        + (status.failure() == null ? "" : Text.format("  cause      %s%n", status.failure()))
        + (status.waitingFor().isEmpty()
            ? ""
            : Text.format("  waits for  %s%n", String.join(", ", status.waitingFor())))
        + rows("problem", status.problems())
        + (status.failure() == null ? rows("invalid", status.invalidBecause()) : "")
        + (status.failure() == null ? rows("degraded", status.degradedBecause()) : "")
        + Text.format("  time       %.1f of %.1f s%n", status.timeS(), status.durationS())
        + rows("speed", speed(status))
        + counts(status)
        + (status.verdict() == null ? "" : Text.format("  verdict    %s%n", status.verdict()))
        + rows("earlier", status.earlierRuns())
        + Text.format("  API        %s%n", place);
  }

  /** Until the run starts, nothing has been counted, and a 0 would mislead. */
  private static String counts(Status status) {
    Status.Counts counts = status.counts();
    String ready =
        Text.format("  nodes      %,d of %,d ready", status.nodesReady(), status.nodes());
    if (status.phase() == Status.Phase.WAITING) {
      return Text.format("%s%n  transport  %s%n", ready, status.transport());
    }
    return Text.format("%s, %,d present%n", ready, counts.nodesPresent())
        + Text.format("  links      %,d directional%n", counts.links())
        + Text.format(
            "  packets    %,d sent, %,d delivered, %,d dropped%n",
            counts.sent(), counts.delivered(), counts.dropped())
        + Text.format(
            "  transport  %s, %s%s%n",
            status.transport(),
            Text.count(counts.lateFrames(), "late frame"),
            counts.framesReceived() == 0
                ? ""
                : Text.format(" of %,d received", counts.framesReceived()));
  }

  private static List<String> speed(Status status) {
    if (!status.elastic()) {
      return status.timeScale() == 1
          ? List.of()
          : List.of("fixed slowdown of " + Text.number(status.timeScale()));
    }
    if (status.timeS() == 0 && status.heldFor() == null) {
      return List.of();
    }
    String now =
        status.heldFor() == null
            ? Text.format("%.0f%% of real speed now", 100 * status.speed())
            : "held for " + status.heldFor();
    return List.of(
        (status.phase() == Status.Phase.RUNNING ? now + "; " : "")
            + Text.format("slowdown %.2f so far", status.slowdown()));
  }

  private static String rows(String label, List<String> all) {
    Stream<String> rest =
        all.size() > MAX_PROBLEMS
            ? Stream.of(Text.format("and %,d more; see --json", all.size() - MAX_PROBLEMS))
            : Stream.empty();
    return Stream.concat(all.stream().limit(MAX_PROBLEMS), rest)
        .map(text -> Text.format("  %-10s %s%n", label, Text.printable(text)))
        .collect(Collectors.joining());
  }
}
