package io.skymesh.runtime.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.live.status.Status;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests how {@code helm test} judges a run's status. */
class ChartCheckTest {
  @ParameterizedTest
  @CsvSource({
    "WAITING,,,,,the run has not started",
    "RUNNING,0,,,,",
    "RUNNING,0,,,node a restarted,the run is already invalid: node a restarted",
    "FINISHED,0,,ok,,",
    "FINISHED,0,,degraded,,",
    "FINISHED,0,,invalid,,the run's verdict is invalid; 'skymesh report' gives the reasons",
    "FAILED,,no TUN,,,the run has failed: no TUN",
    "FAILED,0,node b went away,,,the run has failed: node b went away"
  })
  void passesARunThatHasStartedAndIsNeitherFailedNorInvalid(
      Status.Phase phase,
      Double startsInS,
      String failure,
      String verdict,
      String invalid,
      String expected) {
    Status status =
        new Status(
            "1",
            "chain",
            "helm",
            phase,
            0,
            startsInS,
            9,
            4,
            4,
            List.of(),
            List.of(),
            "unicast",
            Status.Counts.NONE,
            List.of(),
            failure,
            verdict,
            false,
            1,
            false,
            1,
            1,
            null,
            List.of(),
            invalid == null ? List.of() : List.of(invalid),
            List.of(),
            List.of(),
            0,
            false,
            List.of());
    assertThat(ChartCheck.failureOf(status)).isEqualTo(expected);
  }
}
