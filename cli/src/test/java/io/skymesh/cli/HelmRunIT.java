package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.skymesh.cli.run.ApiClient;
import io.skymesh.controller.report.Report;
import io.skymesh.core.control.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The rendered chart's pods as containers, with the controller's Kubernetes code against a mock.
 */
class HelmRunIT {
  private static final String RADIOS =
      "radios: {link: {kind: directional}, adsb: {kind: omni}}, network: {routing: tag}";

  @RegisterExtension final Shell shell = new Shell();

  private Chart chart;
  private Kubelet kubelet;
  private String api;

  @AfterEach
  void stop() {
    if (kubelet != null) {
      kubelet.stop();
    }
  }

  /** Starts the controller and the emulator. */
  private ApiClient install(String values) throws Exception {
    Fixtures.requireRuntime("docker");
    shell.skymesh("image").ok();
    chart = Chart.of(shell, values);
    kubelet = new Kubelet(shell, chart);
    Pod controller = kubelet.start("demo-controller", "controller");
    for (int i = 0; i < chart.one(Deployment.class, "demo-channel").getSpec().getReplicas(); i++) {
      kubelet.awaitProbes(kubelet.start("demo-channel", "channel-" + i));
    }
    kubelet.awaitProbes(controller);
    api = kubelet.address(controller, "http");
    return new ApiClient("http://" + api);
  }

  /** Starts as many pods as the controller asks for. */
  private List<Pod> scale(int expected) throws Exception {
    assertThat(kubelet.cluster.replicas.get(2, TimeUnit.MINUTES)).isEqualTo(expected);
    List<Pod> pods = new ArrayList<>();
    for (int i = 0; i < expected; i++) {
      pods.add(kubelet.start("demo-node", "demo-node-" + i));
    }
    return pods;
  }

  /** Aircraft n0, n1, ... in a line, 150 km apart. */
  private String writeTracks(int count) throws IOException {
    Files.writeString(
        shell.folder.resolve("line.csv"),
        IntStream.range(0, count)
            .mapToObj(i -> "n" + i + ",0,0," + i * 1.35 + ",10000\n")
            .collect(Collectors.joining("", "id,time,lat,lon,alt_m\n", "")));
    return "nodes: [{tracks: line.csv}]";
  }

  @Test
  void tenNodesOnTwoShardsDeliverWithoutMulticastAndADeletedPodRejoins() throws Exception {
    ApiClient client =
        install(
            """
            shards: 2
            prometheus: {image: %s}
            scenario: |
              {duration: 26s, %s, %s, events: [{at: 10s, deletePod: n4}],
               traffic: [{from: n0, to: n9, rate: 80kbps, start: 3s, stop: 8s},
                         {from: n4, to: n0, rate: 80kbps, start: 3s, stop: 24s},
                         {from: n9, to: n0, rate: 80kbps, start: 19s, stop: 24s}]}
            """
                .formatted(
                    System.getenv()
                        .getOrDefault("SKYMESH_PROMETHEUS_IMAGE", "prom/prometheus:v3.5.0"),
                    RADIOS,
                    writeTracks(10)));
    Pod prometheus = kubelet.start("demo-prometheus", "prometheus");
    assertThat(shell.skymesh("status", "--api", api).ok()).contains("line.csv", "skymesh upload");
    assertRefusedWithoutTheToken("upload", "--api", api, "line.csv");
    assertThat(client.status().nodes()).isZero();
    shell.environment.put(Token.VARIABLE, kubelet.secret("demo-token", "token"));
    shell.skymesh("upload", "--api", api, "line.csv").ok();

    assertThat(kubelet.cluster.replicas.get(2, TimeUnit.MINUTES)).isEqualTo(10);
    assertRefusedWithoutTheToken("capture", "--api", api, "-w", "no.pcap");
    assertAStrangerTakesNoSeat(client);
    assertSickPodsShow(client);
    Shell.Job capture = shell.skymesh("capture", "--api", api, "-w", "air.pcap");
    List<Pod> nodes = scale(10);
    Clock clock = new Clock(client.url(), shell.environment.get(Token.VARIABLE));
    clock.holdAfter(3);
    kubelet.awaitProbes(nodes.getLast());
    assertThat(shell.skymesh("why", "--api", api, "n0", "n9").ok()).contains("9 hops");
    clock.release();

    Fixtures.await(
        "the deletion", () -> kubelet.cluster.client.pods().withName("demo-node-4").get() == null);
    clock.holdAfter(2);
    replaceAtAnotherAddress(nodes.get(4), "demo-node-4");
    Fixtures.await("n4 to rejoin", () -> client.status().nodesReady() == 10);
    clock.release();

    assertThat(shell.skymesh("report", "--api", api, "--out", "out").ok())
        .contains("in helm (unicast)");
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertOnlyTheDeletedPodsFlowSuffered(report);
    capture.ok();
    assertThat(shell.tshark("air.pcap", "skymesh"))
        .hasSize((int) (report.frames().data() + report.frames().control()));
    assertThat(kubelet.cluster.requests)
        .containsOnly("list pods", "watch pods", "delete pods", "update statefulsets/scale");

    kubelet.awaitProbes(prometheus);
    String up = "http://" + kubelet.address(prometheus, "http") + "/api/v1/query?query=sum(up)";
    Fixtures.await("all 13 targets", () -> Fixtures.fetch(up).contains("\"13\"]"));
    // A busy host makes frames late enough for an invalid run, which must then fail the test.
    assertThat(helmTest())
        .as("after %s", report.fidelity())
        .isEqualTo(report.fidelity().verdict().equals("invalid") ? "1" : "0");
    assertThat(kubelet.isRunning("demo-node-0") && kubelet.isRunning("channel-0"))
        .as("nothing ends, to be restarted")
        .isTrue();
  }

  private void replaceAtAnotherAddress(Pod pod, String name) throws Exception {
    String before = kubelet.address(pod, "http");
    // The old container keeps its address until the new one has another.
    shell.docker("rename", kubelet.container(name), kubelet.container("old"));
    assertThat(kubelet.address(kubelet.start("demo-node", name), "http")).isNotEqualTo(before);
    shell.docker("rm", "--force", kubelet.container("old"));
  }

  private static void assertOnlyTheDeletedPodsFlowSuffered(Report report) {
    assertThat(report.fidelity().reasons())
        .as("only lateness may spoil the verdict")
        .allMatch(reason -> reason.matches(".* late|the host added .*"));
    assertThat(List.of(report.flows().getFirst(), report.flows().getLast()))
        .extracting(flow -> flow.delivered() + " in " + flow.meanHops())
        .containsExactly("50 in 9.0", "50 in 9.0");
    assertThat(report.flows().get(1).sent())
        .as("from both of n4's daemons, with a gap")
        .isBetween(120L, 195L);
  }

  private String helmTest() throws Exception {
    kubelet.start("demo-test", "test");
    return shell.docker("wait", kubelet.container("test"));
  }

  private void assertRefusedWithoutTheToken(String... command) throws Exception {
    Map<String, String> before = Map.copyOf(shell.environment);
    for (String token : List.of("", "guess")) {
      shell.environment.put(Token.VARIABLE, token);
      Shell.Job job = shell.skymesh(command);
      assertThat(job.status()).isOne();
      assertThat(job.err()).contains("needs the run's token");
    }
    shell.environment.putAll(before);
  }

  private void assertAStrangerTakesNoSeat(ApiClient client) throws Exception {
    Shell.Job stranger =
        shell.start(
            "docker",
            "run",
            "--rm",
            "--network=container:" + kubelet.container("controller"),
            "skymesh-node",
            "127.0.0.1:7400",
            "0",
            "127.0.0.1:0");
    assertThat(stranger.status()).isOne();
    assertThat(stranger.err()).contains("the token is wrong");
    assertThat(client.status().nodesReady()).isZero();
  }

  private void assertSickPodsShow(ApiClient client) throws Exception {
    Pod template = chart.pods().get("demo-node");
    List<Pod> sick =
        List.of(
            new PodBuilder(template)
                .editMetadata()
                .withName("a")
                .endMetadata()
                .withNewStatus()
                .addNewCondition()
                .withType("PodScheduled")
                .withStatus("False")
                .withReason("Unschedulable")
                .withMessage("Too many pods")
                .endCondition()
                .endStatus()
                .build(),
            new PodBuilder(template)
                .editMetadata()
                .withName("b")
                .endMetadata()
                .withNewStatus()
                .addNewContainerStatus()
                .withName("node")
                .withNewState()
                .withNewWaiting()
                .withReason("CrashLoopBackOff")
                .endWaiting()
                .endState()
                .withNewLastState()
                .withNewTerminated()
                .withExitCode(137)
                .withReason("OOMKilled")
                .endTerminated()
                .endLastState()
                .endContainerStatus()
                .endStatus()
                .build());
    sick.forEach(pod -> kubelet.cluster.client.pods().resource(pod).create());
    Fixtures.await("the problems", () -> client.status().problems().size() == 2);
    assertThat(shell.skymesh("status", "--api", api).ok())
        .contains(
            "pod a: Unschedulable: Too many pods",
            "pod b: CrashLoopBackOff after node ended with status 137, OOMKilled");
    sick.forEach(pod -> kubelet.cluster.client.pods().resource(pod).delete());
    Fixtures.await("no problem", () -> client.status().problems().isEmpty());
  }

  @Test
  void aShippedScenarioRunsPackedIntoFewPods() throws Exception {
    install("{scenario: relay, nodesPerPod: 3, transport: unicast, overrides: [duration=4s]}");
    scale(2);
    shell.skymesh("report", "--api", api, "--out", "out").ok();
    assertThat(shell.report("out").hops().max()).isEqualTo(3);
  }

  @Test
  void withATunASidecarServesAcrossTheMesh() throws Exception {
    writeTracks(3);
    Path data = Files.createDirectory(shell.folder.resolve("data"));
    Files.move(shell.folder.resolve("line.csv"), data.resolve("line.csv"));
    ApiClient client =
        install(
            """
            transport: unicast
            tun: {enabled: true}
            data: {hostPath: {path: %s}}
            sidecars: [{name: web, image: %s, args: [python3, -m, http.server, "8080"]}]
            scenario: "{duration: 4min, %s, nodes: [{tracks: line.csv}]}"
            """
                .formatted(data, Fixtures.baseImage(), RADIOS));
    scale(3);
    Fixtures.await("links", () -> client.status().timeS() > 1);
    assertThat(
            shell.docker(
                "exec",
                kubelet.container("demo-node-0"),
                "curl",
                "-sS",
                "--retry",
                "9",
                "--retry-connrefused",
                "n2:8080/"))
        .contains("Directory listing");
    Fixtures.await("packets", () -> client.status().counts().delivered() > 5);
    assertThat(helmTest()).as("in mid-run").isEqualTo("0");
  }

  @Test
  void aTunThatCannotBeMadeNamesTheCauseAndTheCureAndFailsTheTest() throws Exception {
    ApiClient client = install("{scenario: relay, transport: unicast, tun: {enabled: true}}");
    shell
        .start(
            "docker",
            "run",
            "--rm",
            "--network=container:" + kubelet.container("controller"),
            "--user=0",
            "--device=/dev/net/tun",
            "--env=SKYMESH_TOKEN=" + kubelet.secret("demo-token", "token"),
            "skymesh-node",
            "127.0.0.1:7400",
            "0",
            "127.0.0.1:0",
            "--devices")
        .status();
    Fixtures.await("the failure", () -> client.status().failure() != null);
    assertThat(client.status().failure())
        .contains("cannot make its TUN", "needs the capability NET_ADMIN");
    assertThat(helmTest()).isEqualTo("1");
  }
}
