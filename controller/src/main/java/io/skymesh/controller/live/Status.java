package io.skymesh.controller.live;

import com.fasterxml.jackson.annotation.JsonValue;
import io.skymesh.controller.report.Totals;
import io.skymesh.core.control.ChannelTally;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A run at one moment, as {@code GET /status} gives it. Counts are a few seconds old at most.
 *
 * @param startsInS until time 0, and then 0; null while that is not set
 * @param waitingFor some of the roles that keep time from starting
 * @param problems under Helm, each pod that has crashed or cannot start, with the reason
 * @param transport what the nodes that are ready use: multicast, unicast or mixed
 * @param metrics the URLs of the emulator's and the nodes' metrics
 * @param failure null unless the phase is {@code failed}
 * @param verdict null unless it is {@code finished}
 */
public record Status(
    String runId,
    String scenario,
    String runtime,
    Phase phase,
    double timeS,
    @Nullable Double startsInS,
    double durationS,
    int nodes,
    int nodesReady,
    List<String> waitingFor,
    List<String> problems,
    String transport,
    Counts counts,
    List<String> metrics,
    @Nullable String failure,
    @Nullable String verdict,
    boolean paused,
    double timeScale) {
  /** Under Helm, before the scenario loads. */
  public static Status unloaded(String cause) {
    return new Status(
        "",
        "scenario",
        "helm",
        Phase.WAITING,
        0,
        null,
        0,
        0,
        0,
        List.of("a scenario that loads; 'skymesh upload' sends track files"),
        List.of(cause),
        "none",
        Counts.NONE,
        List.of(),
        null,
        null,
        false,
        1);
  }

  /** The stages of a run. */
  public enum Phase {
    WAITING,
    RUNNING,
    DRAINING,
    FINISHED,
    FAILED;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What has happened so far. */
  public record Counts(
      int nodesPresent,
      int links,
      long sent,
      long delivered,
      long dropped,
      long lateFrames,
      int nodesRestarted) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0);

    public static Counts of(Totals totals) {
      long dropped = totals.dropped().values().stream().mapToLong(Long::longValue).sum();
      ChannelTally channel = totals.channel();
      // Roles report at different moments, so a source's count can trail its destination's.
      long sent = Math.max(totals.sent(), totals.delivered() + dropped);
      return new Counts(
          channel.nodesPresent(),
          channel.links(),
          sent,
          totals.delivered(),
          dropped,
          totals.lateFrames(),
          totals.restarted().size());
    }
  }
}
