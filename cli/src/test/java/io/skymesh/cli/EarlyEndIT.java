package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.cli.Shell.Job;
import io.skymesh.report.Report;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What runs leave in one results folder when they overlap, crash or are interrupted. */
class EarlyEndIT {
  private static final List<String> FILES =
      List.of(
          "junit.xml",
          "report.json",
          "report.html",
          "flows.csv",
          "run.json",
          "resolved-scenario.json");

  @RegisterExtension final Shell shell = new Shell();

  private Job run(String runtime, String... overrides) throws Exception {
    return shell.skymesh(Fixtures.run(shell.folder.resolve("chain.yaml"), runtime, overrides));
  }

  private void awaitCheckpoint(long seed) throws Exception {
    Fixtures.await(
        "a checkpoint",
        () -> {
          try {
            return shell.report("out").seed() == seed
                && shell.report("out").packets().delivered() > 0;
          } catch (NoSuchFileException _) {
            return false;
          }
        });
  }

  private Report assertIncomplete(long seed) throws Exception {
    Report report = shell.report("out");
    assertThat(report.seed()).isEqualTo(seed);
    assertThat(report.incomplete()).isTrue();
    assertThat(report.fidelity().verdict()).isEqualTo("invalid");
    assertThat(report.hops().mean()).isEqualTo(3);
    return report;
  }

  @Test
  void aCompleteRunOutlivesASecondWriterACrashAndAnInterrupt() throws Exception {
    Path scenario = Fixtures.chainFile(shell.folder);
    run("sim").ok();
    Map<String, String> earlier = new TreeMap<>();
    for (String name : FILES) {
      earlier.put(name.replace(".", ".earlier."), shell.read("out/" + name));
    }

    Job killed = run("local", "duration=10min", "seed=2").until("API and metrics");
    for (Job second :
        List.of(
            run("sim"),
            shell.skymesh("sweep", scenario.toString(), "--out=out"),
            shell.skymesh("report", "--out=./out"))) {
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("another skymesh command is writing its results to");
    }
    awaitCheckpoint(2);
    killed.process().destroyForcibly().waitFor();
    assertIncomplete(2);
    assertThat(shell.leftOver("out")).filteredOn(FILES::contains).containsExactly("report.json");

    Job stopped = run("local", "duration=10min", "seed=3");
    awaitCheckpoint(3);
    shell.skymesh("down", "--all").ok();

    assertThat(stopped.status()).isEqualTo(143);
    assertThat(stopped.out()).contains("delivered", "incomplete", "Report: out/report.json");
    assertThat(stopped.err()).contains("marked incomplete", "out/report.earlier.json");
    assertThat(shell.read("out/flows.csv"))
        .contains("," + assertIncomplete(3).packets().delivered() + ",");
    assertThat(shell.leftOver("out")).containsAll(FILES).hasSize(2 * FILES.size());
    for (Map.Entry<String, String> file : earlier.entrySet()) {
      assertThat(shell.read("out/" + file.getKey())).isEqualTo(file.getValue());
    }
  }

  @Test
  void ctrlCInSimGivesExactCountsOfTheTimeThatWasRun() throws Exception {
    Fixtures.chainFile(shell.folder);
    Job run = run("sim", "duration=24h", "--pcap");
    Path capture = shell.folder.resolve("out/ip.pcap");
    Fixtures.await("packets", () -> Files.exists(capture) && Files.size(capture) > 100_000);
    shell.pressCtrlC(run);

    assertThat(run.status()).isEqualTo(130);
    assertThat(run.out()).contains("incomplete", "Capture: ");
    assertThat(shell.leftOver("out")).containsAll(FILES);
    Report report = assertIncomplete(1);
    Fixtures.assertAddsUp(report);
    // 800 kbps in packets of 1000 B are 100 packets a second.
    assertThat(report.packets().sent() - Math.round(100 * report.measuredS())).isBetween(0L, 1L);
  }
}
