package io.skymesh.controller.store;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a run whose results a Helm release stores.
 *
 * @param started the start in ISO 8601, by which runs are sorted
 * @param phase becomes {@code finished} or {@code failed} only once the run's folder is complete
 * @param files the paths of the run's files within its folder
 * @param lost the files that were written, but were lost with an earlier controller's pod
 */
public record StoredRun(
    int version,
    String id,
    String scenario,
    String started,
    Status.Phase phase,
    double timeS,
    double durationS,
    @Nullable String verdict,
    @Nullable String failure,
    List<String> files,
    List<String> lost) {
  private static final int VERSION = 1;

  /** Copies a status, but with the given phase in place of the status's own. */
  public static StoredRun of(Status status, String started, Status.Phase phase) {
    return new StoredRun(
        VERSION,
        status.runId(),
        status.scenario(),
        started,
        phase,
        status.timeS(),
        status.durationS(),
        status.verdict(),
        status.failure(),
        List.of(),
        List.of());
  }

  public boolean hasEnded() {
    return phase == Status.Phase.FINISHED || phase == Status.Phase.FAILED;
  }

  public StoredRun withFiles(List<String> present, List<String> missing) {
    return new StoredRun(
        version, id, scenario, started, phase, timeS, durationS, verdict, failure, present,
        missing);
  }

  public StoredRun failed(String cause) {
    return new StoredRun(
        version,
        id,
        scenario,
        started,
        Status.Phase.FAILED,
        timeS,
        durationS,
        null,
        cause,
        files,
        lost);
  }

  /** Returns a sentence such as "run 0a1b2c3d of hello finished with verdict ok". */
  public String describe() {
    return Text.format("run %s of %s ", id, scenario)
        + (phase == Status.Phase.FINISHED
            ? "finished with verdict " + verdict
            : Text.format(
                "failed after %.1f of %.1f s: %s", timeS, durationS, String.valueOf(failure)));
  }
}
