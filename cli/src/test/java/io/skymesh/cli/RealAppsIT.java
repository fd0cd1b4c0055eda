package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.cli.Shell.Job;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Unmodified programs across the eight moving aircraft of {@code tcp-load.yaml}. */
class RealAppsIT {
  private static final Path SCENARIO = Fixtures.ROOT.resolve("scenarios/tcp-load.yaml");

  @RegisterExtension final Shell shell = new Shell();

  /** At 30 Mbit/s the download takes until 17 s at least, and the path gets shorter at 11 s. */
  @ParameterizedTest
  @ValueSource(strings = {"netns", "docker"})
  void pingIperfAndCurlWorkWhileThePathChanges(String runtime) throws Exception {
    Fixtures.requireRuntime(runtime, "curl", "ip", "iperf3", "ping", "python3");
    Fixtures.requireTool("tshark");
    if (runtime.equals("docker")) {
      narrowDockersUnderlay();
    }
    Job run =
        shell
            .skymesh(
                Fixtures.run(
                    SCENARIO,
                    runtime,
                    "duration=1h",
                    "nodes.0.tracks=" + tracksOfAnHour(),
                    "nodes.0.gap=1h",
                    "radios.link.rate=30Mbps",
                    """
                    apps=[{name: iperf, node: server, run: iperf3 -s},
                      {name: web, node: server, run: 'mkdir /run/w; cd /run/w; head -c 50000000 /dev/urandom >f;
                        sha256sum <f; exec python3 -m http.server 8080'},
                      {name: get, node: client, start: 3s,
                        run: 'curl -sS --retry 5 --retry-connrefused http://server:8080/f | sha256sum'}]\
                    """))
            .until("API and metrics");
    Job sample =
        shell.skymesh(
            "capture",
            "--node=client",
            "--filter=tcp src port 8080 and ip[5] = 0",
            "-w",
            "sample.pcap");
    Fixtures.await(
        "the download",
        () -> !shell.read("out/apps/get.client.out").isEmpty() || !run.process().isAlive());
    assertThat(shell.read("out/apps/get.client.out"))
        .matches("[0-9a-f]{64}  -\n")
        .isEqualTo(shell.read("out/apps/web.server.out").substring(0, 68));
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(0);
    sample.process().destroy();
    sample.status();
    assertThat(shell.tshark("sample.pcap", "tcp.len > 1000", "skymesh.hops"))
        .as("hops before the last")
        .contains("6", "4");
    assertStreamsSignalsAndStatusPassThrough();
    clock.release();

    assertThat(shell.on("client", "iperf3 -c server -t 1").ok()).contains("receiver");
    assertEverySizeArrivesOrIsRefusedAloud();
    if (runtime.equals("docker")) {
      assertThat(shell.on("client", "cat /sys/class/net/eth0/mtu").ok()).isEqualTo("1400\n");
      assertOtherImagesJoinAndARestartedNodeReturns(run);
    } else {
      assertThat(shell.on("client", "ls /sys/class/net").ok()).isEqualTo("lo\nmesh0\n");
    }
    shell.skymesh("down").ok();
    assertThat(shell.json("out/apps.json").findValuesAsText("stopped"))
        .containsExactly("true", "true", "false");
  }

  /**
   * The scenario's tracks end after 120 s, which a busy host can spend on the download alone. In
   * this copy, each aircraft then stays at its last position.
   */
  private Path tracksOfAnHour() throws IOException {
    String tracks = Files.readString(SCENARIO.resolveSibling("tcp-load.csv"));
    return Files.writeString(
        shell.folder.resolve("tracks.csv"),
        tracks.replaceAll("(?m)^(\\w+),120,(.*)$", "$0\n$1,3600,$2"));
  }

  private void assertOtherImagesJoinAndARestartedNodeReturns(Job run) throws Exception {
    assertThat(
            shell
                .skymesh(
                    "exec",
                    "--image",
                    Fixtures.baseImage(),
                    "client",
                    "--",
                    "sh",
                    "-c",
                    "getent ahostsv4 far && getent hosts far")
                .ok())
        .startsWith("198.18.0.5 ")
        .contains("\nfd73:6b79::5 ");
    shell.start("docker", "restart", "--time=0", "skymesh-" + run.runId() + "-node-7").ok();
    shell.on("west", "until ping -c1 -W1 server; do :; done").ok();
  }

  /** Has the run's bridge made with an MTU of 1,400, which no full frame fits. */
  private void narrowDockersUnderlay() throws IOException {
    shell.beforeDocker("set -- \"${@/driver.mtu=*/driver.mtu=1400}\"");
  }

  /** Headers take 28 bytes of a ping. Sizes near 1,265 just fit the narrow underlay. */
  private void assertEverySizeArrivesOrIsRefusedAloud() throws Exception {
    String out =
        shell
            .on(
                "client",
                """
                exec 2>&1
                p() { ping -n -c1 -W5 "$@"; }
                for size in $(seq 1255 1275) $(seq 1368 1376) 1470 1471 1472; do p -M do -s $size server; done
                p -M do -s 1473 server
                p -M dont -s 1473 server
                p 198.18.9.9
                ip link set mesh0 mtu 9000
                p -M dont -s 8000 server
                p -M do -s 1473 server
                ip link set mesh0 mtu 1500
                """)
            .ok();
    assertThat(out.lines().filter(line -> line.contains("bytes from 198.18.0.7")))
        .hasSize(21 + 9 + 3 + 2);
    assertThat(out.toLowerCase(Locale.ROOT))
        .containsSubsequence(
            "message too long",
            "1481 bytes from",
            "host unreachable",
            "8008 bytes from",
            "frag needed and df set (mtu = 1500)");
  }

  private void assertStreamsSignalsAndStatusPassThrough() throws Exception {
    Job job = shell.on("far", "cat; hostname; echo $SKYMESH_ADDRESS >&2; exit 7");
    try (OutputStream input = job.process().getOutputStream()) {
      input.write("in\n".getBytes(StandardCharsets.UTF_8));
    }
    assertThat(job.status()).isEqualTo(7);
    assertThat(job.out()).isEqualTo("in\nfar\n");
    assertThat(job.err()).isEqualTo("198.18.0.5\n");

    Job waiting =
        shell
            .on("far", "trap 'exit 9' INT; echo set >&2; while :; do sleep 0.1; done")
            .until("set");
    shell.pressCtrlC(waiting);
    assertThat(waiting.status()).isEqualTo(9);
    assertThat(shell.skymesh("exec", "far", "--", "no such program").status()).isEqualTo(127);
    assertThat(shell.on("fare", "true").status()).isEqualTo(2);
  }

  @Test
  void theShippedScenarioGivesGoodputOverTime() throws Exception {
    Fixtures.requireRuntime("netns", "curl", "iperf3", "python3");
    shell.skymesh(Fixtures.run(SCENARIO, "netns")).ok();
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.hops().mean()).isBetween(5.0, 7.0);
    assertThat(report.packets().reachable()).isEqualTo(report.packets().sent());
    assertThat(shell.read("out/apps/iperf.client.out")).contains("iperf Done.");
    assertThat(shell.read("out/apps/web-load.client.out")).startsWith("200 100000 bytes");
    assertThat(shell.read("out/goodput.csv"))
        .contains("\n1,client,server,tcp,5201,0\n", "\n19,server,client,tcp,8080,0\n")
        .containsPattern("\n8,client,server,tcp,5201,[1-9]")
        .containsPattern("\n25,server,client,tcp,8080,[1-9]");
  }

  @ParameterizedTest
  @CsvSource({"0, 0.85, 1", "1e-9, 0.85, 1", "1e-5, 0, 0.5"})
  void tcpGetsTheRateThatHeadersAndErrorsLeave(String ber, double min, double max)
      throws Exception {
    Fixtures.requireRuntime("netns", "iperf3");
    shell
        .skymesh(
            Fixtures.run(
                Fixtures.chainFile(shell.folder),
                "netns",
                "duration=8s",
                "traffic=",
                "radios.link.rate=10Mbps",
                "radios.link.ber=" + ber,
                "apps=[{node: d, run: iperf3 -s}, {node: a, start: 1s, run: iperf3 -c d -t 6 -C"
                    + " cubic -J}]"))
        .ok();
    // Of a 1,500-byte packet, IP and TCP with timestamps take 52 bytes, and TAG adds 54.
    double left = 10e6 * (1_500 - 52) / (1_500 + 54);
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    long bytes = report.goodput().stream().mapToLong(Goodput::bytes).max().orElse(0);
    if (min == 0) {
      assertThat(report.packets().dropped().get("bit_error")).isPositive();
      assertThat(bytes * 8 / 6.0 / left).isLessThan(max);
      return;
    }
    JsonNode received = shell.json("out/apps/app1.a.out").at("/end/sum_received");
    assertThat(received.get("bits_per_second").asDouble() / left).isBetween(min, max);
    assertThat(bytes).isCloseTo(received.get("bytes").asLong(), withinPercentage(3));
  }
}
