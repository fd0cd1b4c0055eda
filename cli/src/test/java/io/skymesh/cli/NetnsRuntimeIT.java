package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.cli.Shell.Job;
import io.skymesh.report.Fidelity;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code run --runtime netns}: privileges, limits, restarts and what is left afterwards. */
class NetnsRuntimeIT {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void needsNamespaces() throws Exception {
    Fixtures.requireRuntime("netns", "ip", "ping");
  }

  private String[] chain(String... overrides) throws IOException {
    return Fixtures.run(Fixtures.chainFile(shell.folder), "netns", overrides);
  }

  /**
   * Runs Skymesh after a script, in a mount namespace where that can stand in for the host's files.
   */
  private Job after(String script, String... arguments) throws IOException {
    return shell.start(
        Stream.concat(
                Stream.of(
                    "unshare",
                    "-Urm",
                    "sh",
                    "-ec",
                    script + "\nexec \"$@\"",
                    "sh",
                    Fixtures.ROOT + "/skymesh"),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  private static List<ProcessHandle> daemons(Job run) {
    return run.process()
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("/java"))
        .sorted(
            Comparator.comparing(
                process ->
                    process.info().commandLine().orElse("").replaceAll(".*NodeMain \\S+", "")))
        .toList();
  }

  @Test
  void worksWithoutAnyCapabilityAndKeepsEachAppsOutputAndStatus() throws Exception {
    Job run =
        after(
            "set -- unshare --map-user=1000 --map-group=1000 \"$@\"",
            chain(
                "duration=6s",
                """
                apps=[{name: ping, node: a, start: 1s, run: [ping, -c1, d]},
                  {name: bad, node: b, run: 'echo out; echo why >&2; exit 3'},
                  {name: polite, node: c, stop: 1s, run: 'trap "echo bye; exit 0" TERM; sleep 60 & wait'},
                  {name: deaf, node: c, run: 'trap "" TERM; sleep 60'},
                  {name: left, node: c, stop: 1s, run: '(trap "" TERM; sleep 4.5; echo alive) &'}]\
                """));
    assertThat(run.ok()).contains("bad on b ended at");
    assertThat(run.err()).containsPattern("app bad on b ended at .* with status 3: why");
    assertThat(shell.read("out/apps/ping.a.out")).contains("bytes from d (198.18.0.4)");
    assertThat(
            shell.read("out/apps/bad.b.out")
                + shell.read("out/apps/bad.b.err")
                + shell.read("out/apps/polite.c.out"))
        .isEqualTo("out\nwhy\nbye\n");
    JsonNode apps = shell.json("out/apps.json");
    assertThat(apps.findValuesAsText("status")).containsExactly("0", "3", "0", "137", "0");
    assertThat(apps.findValuesAsText("stopped"))
        .containsExactly("false", "false", "true", "true", "false");
    assertThat(shell.read("out/apps/left.c.out")).isEmpty();
    assertThat(apps.at("/apps/0/startedS").asDouble()).isGreaterThanOrEqualTo(1);
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.flows())
        .extracting(
            f ->
                f.from()
                    + f.to()
                    + " "
                    + f.kind()
                    + " "
                    + f.sent()
                    + " "
                    + f.reachable()
                    + " "
                    + f.meanHops())
        .containsExactly("ad traffic 600 600 3.0", "ad apps 1 1 3.0", "da apps 1 1 3.0");
  }

  @Test
  void aKilledDaemonRestartsOnItsOldInterfaceAndTheVerdictSaysSo() throws Exception {
    Job run = shell.skymesh(chain("duration=12s", "traffic.0.rate=8kbps")).until("nodes ready;");
    ApiClient api = new ApiClient(run.api());
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(1);
    String state = "cat /sys/class/net/mesh0/ifindex; ip -4 route";
    String before = shell.on("a", "ip route add 10.9.0.0/16 dev mesh0; " + state).ok();
    ProcessHandle first = daemons(run).getFirst();
    first.destroyForcibly();
    run.until("restarting the daemon of node a");
    Fixtures.await("the new daemon", () -> api.status().counts().nodesRestarted() == 1);
    Fixtures.await("its return", () -> api.status().nodesReady() == 4);
    assertThat(shell.on("a", state).ok()).isEqualTo(before).contains("10.9.0.0/16");
    Job ping = shell.on("d", "echo set >&2; until ping -c1 -W1 a; do :; done").until("set");
    clock.release();
    ping.ok();
    run.ok();
    Fidelity fidelity = shell.report("out").fidelity();
    assertThat(fidelity.verdict()).isEqualTo("invalid");
    assertThat(fidelity.reasons().getFirst()).contains("node a restarted");
  }

  @ParameterizedTest
  @CsvSource({"INT, API and metrics", "INT, nodes ready;", "KILL, nodes ready;"})
  void aSignalLeavesNoProcess(String signal, String phase) throws Exception {
    Job run =
        shell
            .skymesh(
                chain("duration=4min", "apps=[{node: a, run: 'setsid sleep 240 & sleep 240'}]"))
            .until(phase);
    if (phase.contains("ready")) {
      shell.on("a", "until pgrep -x sleep; do :; done").ok();
    }
    Fixtures.await("a daemon", () -> !daemons(run).isEmpty());
    List<ProcessHandle> all = run.process().descendants().toList();
    shell.start("kill", "-" + signal, Long.toString(run.process().pid())).ok();
    assertThat(run.status()).isEqualTo(signal.equals("INT") ? 130 : 137);
    Fixtures.await(
        "all to end", () -> all.stream().allMatch(process -> process.info().command().isEmpty()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "netns | ulimit -n 500 | open files, and the limit is 500 (raise it with 'ulimit -n')",
        "netns | echo MemAvailable: 1000000 kB >m; mount --bind m /proc/meminfo | need 7,500 MB of"
            + " memory, and",
        "docker | echo MemAvailable: 1000000 kB >m; mount --bind m /proc/meminfo | need 7,500 MB"
            + " of memory, and",
        "docker | cd /proc/sys/net/ipv4; mount -t tmpfs t neigh; mkdir neigh/default; echo 1024"
            + " >neigh/default/gc_thresh3; cd $OLDPWD | 1,200 entries in the kernel's neighbour"
            + " table, and the limit is 1,024 (raise the sysctl net.ipv4.neigh.default.gc_thresh3)"
      })
  void underALowLimitALargeRunFailsBeforeItMakesAnything(String runtime, String limit, String words)
      throws Exception {
    Fixtures.requireRuntime(runtime);
    Job run =
        after(
            limit,
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                runtime,
                "nodes.4={generate: airline, count: 296}"));
    assertThat(run.status()).isOne();
    assertThat(run.err()).startsWith("skymesh: 300 nodes need").contains(words).hasLineCount(1);
    assertThat(shell.folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mount -t tmpfs t /dev/net | /dev/net/tun must be there ('modprobe tun')",
        "echo 0 >/proc/sys/user/max_net_namespaces | this user cannot make namespaces"
      })
  void aHostThatCannotNamesTheCauseAndTheCure(String lack, String words) throws Exception {
    Job run = after(lack, chain());
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "local | apps=[{node: a, run: ls}] | apps need --runtime netns, docker or helm",
        "sim | network.routing=external | external routing needs --runtime netns, docker or helm",
        "netns | apps=[{node: a, image: x}] | has an image, which needs --runtime docker"
      })
  void aRuntimeRefusesWhatItCannotDo(String runtime, String override, String words)
      throws Exception {
    Job run = shell.skymesh(Fixtures.run(Fixtures.chainFile(shell.folder), runtime, override));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }
}
