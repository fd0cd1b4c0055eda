package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Fidelity;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.sim.Simulation;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With {@code timeScale: auto}, a troubled host costs time and leaves the results as sim's. */
class ElasticTimeIT {
  @RegisterExtension final Shell shell = new Shell();

  private List<String> overrides;

  private Shell.Job start(String runtime, String... more) throws Exception {
    overrides =
        Stream.concat(
                Stream.of(
                    "timeScale=auto",
                    "duration=4s",
                    "traffic.0.stop=3500ms",
                    "radios.link.ber=1e-5"),
                Stream.of(more))
            .toList();
    return shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder), runtime, overrides.toArray(String[]::new)))
        .until("nodes ready;");
  }

  private Report assertEndsAsSim(Shell.Job run) throws Exception {
    run.ok();
    Report live = shell.report("out");
    Report sim =
        new Simulation(Fixtures.chain(shell.folder, overrides.toArray(String[]::new))).finish();

    assertThat(live.fidelity().reasons()).isEmpty();
    assertThat(live.packets()).isEqualTo(sim.packets());
    assertThat(live.delayMs().mean()).isGreaterThan(sim.delayMs().mean());
    assertThat(live.timeScale()).isOne();
    return live;
  }

  private void signal(String name, ProcessHandle process) throws Exception {
    shell.start("kill", "-" + name, Long.toString(process.pid())).ok();
  }

  /** Signals the daemon of node b during a pause after some seconds. */
  private ProcessHandle signalRelay(Shell.Job run, String name, double seconds) throws Exception {
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(seconds);
    ProcessHandle relay =
        run.process()
            .descendants()
            .filter(each -> each.info().command().orElse("").endsWith("/java"))
            .filter(each -> each.info().commandLine().orElse("").matches(".*NodeMain \\S+ 1 .*"))
            .findFirst()
            .orElseThrow();
    signal(name, relay);
    clock.release();
    return relay;
  }

  @ParameterizedTest
  @CsvSource({"local, 1", "local, 2", "docker, 1"})
  void besideFourBusyProcesses(String runtime, int shards) throws Exception {
    if (runtime.equals("docker")) {
      Fixtures.requireRuntime(runtime);
    }
    Shell.Job run = start(runtime, "shards=" + shards);
    for (int i = 0; i < 4; i++) {
      shell.start("sh", "-c", "while kill -0 $0; do :; done", Long.toString(run.process().pid()));
    }

    Report report = assertEndsAsSim(run);
    if (shards == 1) {
      assertThat(report.fidelity().addedDelayMs())
          .isLessThan(0.1 * (report.delayMs().mean() - report.fidelity().addedDelayMs()));
    }
  }

  @Test
  void whenTheWholeRunIsStopped() throws Exception {
    Shell.Job run = start("local", "duration=10s");
    ApiClient api = new ApiClient(run.api());
    Fixtures.await("time", () -> api.status().timeS() > 0.1);
    signal("STOP", run.process().toHandle());
    Thread.sleep(2_000);
    signal("CONT", run.process().toHandle());

    assertThat(assertEndsAsSim(run).fidelity().slowdown()).isGreaterThan(11.9 / 10);
    assertThat(run.out()).contains("time was elastic");
    assertThat(shell.read("out/report.html")).contains("Slowdown");
  }

  @Test
  void whenOneDaemonIsStoppedTheStatusNamesIt() throws Exception {
    Fixtures.requireRuntime("netns");
    Shell.Job run = start("netns");
    ProcessHandle relay = signalRelay(run, "STOP", 0.1);
    ApiClient api = new ApiClient(run.api());
    Fixtures.await("the hold", () -> "node b".equals(api.status().heldFor()));

    assertThat(shell.skymesh("status").ok()).contains("held for node b");
    assertThat(Fixtures.metric(run.api() + "/metrics", "skymesh_controller_speed_ratio"))
        .isLessThan(1);
    signal("CONT", relay);
    assertEndsAsSim(run);
  }

  @Test
  void aHoldWhileARealApplicationHasTrafficIsAReason() throws Exception {
    Fixtures.requireRuntime("netns", "ping");
    Shell.Job run =
        start("netns", "duration=8s", "radios.link.ber=0", "apps=[{node: a, run: ping -i 0.2 d}]");
    ProcessHandle relay = signalRelay(run, "STOP", 2);
    ApiClient api = new ApiClient(run.api());
    Fixtures.await("the hold", () -> "node b".equals(api.status().heldFor()));
    assertThat(shell.skymesh("status").ok()).containsPattern("degraded +time stood still");
    signal("CONT", relay);
    run.ok();

    Fidelity fidelity = shell.report("out").fidelity();
    assertThat(fidelity.slowdown()).isGreaterThan(9.0 / 8);
    assertThat(fidelity.verdict()).isNotEqualTo("ok");
    assertThat(fidelity.reasons()).anyMatch(reason -> reason.contains("real applications"));
  }

  @Test
  void aKilledDaemonRejoinsAndTimeGoesOn() throws Exception {
    Fixtures.requireRuntime("netns");
    Shell.Job run = start("netns");
    signalRelay(run, "KILL", 0.1);
    run.until("restarting the daemon of node b").ok();

    assertThat(shell.report("out").fidelity().reasons().getFirst()).contains("node b restarted");
  }

  @Test
  void atAFixedScaleTrafficDuringAPauseIsAReasonToo() throws Exception {
    Fixtures.requireRuntime("netns", "ping");
    Shell.Job run = start("netns", "timeScale=1");
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(0.1);
    shell.on("a", "ping -c3 -i0.3 -W0.1 d; true").ok();
    clock.release();
    run.ok();

    assertThat(shell.report("out").fidelity().reasons())
        .anyMatch(reason -> reason.endsWith("while the run was paused"));
  }
}
