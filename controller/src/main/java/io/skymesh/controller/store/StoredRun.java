package io.skymesh.controller.store;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a run whose results a release keeps.
 *
 * @param started in ISO-8601, by which runs sort
 * @param phase {@code finished} or {@code failed} only once the run's folder is complete
 * @param files their paths within the run's folder
 * @param lost the files that were written, but went with an earlier controller's pod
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

  /** As a status has it, but for a phase that is given. */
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

  /** Such as "run 0a1b2c3d of hello finished with verdict ok". */
  public String describe() {
    return Text.format("run %s of %s ", id, scenario)
        + (phase == Status.Phase.FINISHED
            ? "finished with verdict " + verdict
            : Text.format(
                "failed after %.1f of %.1f s: %s", timeS, durationS, String.valueOf(failure)));
  }
}
