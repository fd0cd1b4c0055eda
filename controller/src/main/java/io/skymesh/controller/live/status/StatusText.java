package io.skymesh.controller.live.status;

import io.skymesh.core.Text;
import io.skymesh.report.FeedResult;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@link Status} as text for a person. */
public final class StatusText {
  private static final int MAX_PROBLEMS = 5;

  private StatusText() {}

  /** The text, with a last line that says where the API is. */
  public static String of(Status status, String place) {
    if (status.runId().isEmpty()) {
      return Text.format("No run has started in %s%n", place)
          + rows("waits for", status.waitingFor())
          + rows("problem", status.problems())
          + rows("earlier", status.earlierRuns());
    }
    return of(status) + Text.format("  API        %s%n", place);
  }

  /** The text of a run that has a scenario. */
  public static String of(Status status) {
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
        + (status.untilStopped()
            ? Text.format("  time       %.1f s, until stopped%n", status.timeS())
            : Text.format("  time       %.1f of %.1f s%n", status.timeS(), status.durationS()))
        + rows("speed", speed(status))
        + counts(status)
        + rows("feed", status.feeds().stream().map(StatusText::feed).toList())
        + (status.verdict() == null ? "" : Text.format("  verdict    %s%n", status.verdict()))
        + rows("earlier", status.earlierRuns());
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

  private static String feed(FeedResult feed) {
    return Text.format(
        "%s is %s; %,d of %s taken; %s",
        feed.name(),
        feed.state(),
        feed.aircraft(),
        Text.count(feed.places(), "place"),
        feed.describeCounts());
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
