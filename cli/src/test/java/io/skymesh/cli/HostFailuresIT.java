package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.live.status.Status;
import io.skymesh.net.socket.Sockets;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Killed processes, a full disk and too much load. */
class HostFailuresIT {
  @RegisterExtension final Shell shell = new Shell();

  private String control;
  private String api;

  private Shell.Job startController(String... overrides) throws Exception {
    try (ServerSocket free = new ServerSocket(0, 1, Sockets.LOOPBACK)) {
      control = "127.0.0.1:" + free.getLocalPort();
    }
    List<String> words =
        new ArrayList<>(
            List.of(
                "role",
                "controller",
                Fixtures.chainFile(shell.folder).toString(),
                "--control",
                control,
                "--api",
                "127.0.0.1:0"));
    Stream.of(overrides).forEach(override -> words.add("--set=" + override));
    return withApi(shell.skymesh(words.toArray(String[]::new)).until("The controller is up"));
  }

  private Shell.Job withApi(Shell.Job job) throws IOException {
    api = job.api();
    return job;
  }

  private Shell.Job startShard() throws IOException {
    return shell.skymesh("role", "channel", "--controller", control);
  }

  /** Nodes a and b, or c and d. */
  private Shell.Job startPair(int number) throws IOException {
    return shell.start(
        "env",
        "SKYMESH_MAIN=io.skymesh.node.NodeMain",
        Fixtures.ROOT.resolve("skymesh").toString(),
        control,
        Integer.toString(number),
        "127.0.0.1:0",
        "--pack=2");
  }

  private void awaitMoreDelivered() throws Exception {
    ApiClient client = new ApiClient(api);
    long[] min = {Long.MAX_VALUE};
    // The count starts anew when the destination's daemon does.
    Fixtures.await(
        "deliveries",
        () -> {
          Status status = client.status();
          assertThat(status.failure()).isNull();
          min[0] = Math.min(min[0], status.counts().delivered());
          return status.counts().delivered() > min[0] + 250;
        });
  }

  private static void kill(Shell.Job job) {
    job.process().destroyForcibly().onExit().join();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "auto"})
  void aKilledShardAndKilledNodesRejoinAndAllStopWithoutTheController(String scale)
      throws Exception {
    Shell.Job controller = startController("duration=10min", "shards=2", "timeScale=" + scale);
    Shell.Job shard = startShard();
    List<Shell.Job> others = new ArrayList<>(List.of(startShard(), startPair(0)));
    Shell.Job pair = startPair(1);
    awaitMoreDelivered();

    kill(shard);
    others.add(startShard());
    awaitMoreDelivered();
    kill(pair);
    others.add(startPair(1));
    awaitMoreDelivered();

    kill(controller);
    for (Shell.Job role : others) {
      assertThat(role.status()).isOne();
      assertThat(role.err()).contains("the controller").hasLineCount(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--runtime=sim", "--runtime=sim --pcap", "--runtime=local"})
  void aFullDiskIsNamedAndEarlierResultsStayWhole(String flags) throws Exception {
    Fixtures.requireRuntime("netns");
    Shell.Job job =
        shell.start(
            "unshare",
            "-Urm",
            "sh",
            "-c",
            """
            mkdir out && mount -t tmpfs -o size=8m none out &&
            "$0" run "$1" --runtime=sim --pcap --out out 2>/dev/null && cp -r out before || exit 9
            cat /dev/zero >out/filler 2>/dev/null
            "$0" run "$1" $2 --set seed=2 --out out
            status=$?
            diff -rq -x filler before out >&2 || exit 8
            exit $status
            """,
            Fixtures.ROOT.resolve("skymesh").toString(),
            Fixtures.chainFile(shell.folder).toString(),
            flags);

    assertThat(job.status()).as(job.err()).isOne();
    assertThat(job.err()).containsIgnoringCase("no space left").doesNotContain("\tat ");
  }

  /** 2,000,000 packets a second over three hops is over ten times what a core carries. */
  @Test
  void farTooMuchLoadFitsASmallHeapIsNamedAndLeavesTheApiAnswering() throws Exception {
    shell.environment.put("SKYMESH_JAVA_OPTS", "-Xmx128m");
    Shell.Job run =
        withApi(
            shell
                .skymesh(
                    Fixtures.run(
                        Fixtures.chainFile(shell.folder),
                        "local",
                        "duration=8s",
                        "traffic.0.rate=1600Mbps",
                        "traffic.0.size=100B"))
                .until("nodes ready;"));
    ApiClient client = new ApiClient(api);
    Fixtures.await("the fifth second", () -> client.status().timeS() > 5);
    assertThat(Fixtures.fetch(api + "/metrics")).contains("skymesh_controller_packets_sent_total");
    run.ok();

    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    // Whether the host also loses messages depends on how its threads are scheduled.
    assertThat(report.fidelity().reasons()).anyMatch(reason -> reason.startsWith("the host "));
    assertThat(report.fidelity().verdict()).isEqualTo("invalid");
  }
}
