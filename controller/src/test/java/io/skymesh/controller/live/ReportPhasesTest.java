package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPhasesTest extends ScriptedRun {
  @Test
  void fiveHundredNodesReportInTurnAtFiftyASecond(@TempDir Path folder) throws IOException {
    start(
        folder,
        500,
        "duration=1min",
        "nodes=[{generate: airline, count: 500}]",
        "traffic=",
        "events=");

    List<Long> reportsMs = new ArrayList<>();
    for (Role node : responsive.subList(1, responsive.size())) {
      ReportInterval pace =
          node.received.stream()
              .filter(ControlMessage.Start.class::isInstance)
              .map(message -> ((ControlMessage.Start) message).pace())
              .findFirst()
              .orElseThrow();
      LongStream.range(0, 20 / pace.renewS())
          .filter(pace::reportsAt)
          .forEach(
              renewal -> reportsMs.add(pace.firstRenewalMs() + renewal * pace.renewS() * 1_000));
    }

    reportsMs.sort(null);
    assertThat(reportsMs).as("in 20 s").hasSize(1_000);
    for (int i = 1; i < reportsMs.size(); i++) {
      assertThat(reportsMs.get(i) - reportsMs.get(i - 1)).isBetween(19L, 21L);
    }
  }
}
