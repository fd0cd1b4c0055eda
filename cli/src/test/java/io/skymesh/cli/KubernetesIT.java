package io.skymesh.cli;

import static io.skymesh.cli.ClusterUser.CLIENT;
import static io.skymesh.cli.ClusterUser.SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.store.RunStore;
import io.skymesh.report.Report;
import io.skymesh.runtime.apps.AppListing;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The chart and the commands on an IPv6-first cluster with volumes, whose MTU is 1280. */
class KubernetesIT {
  @RegisterExtension
  static final TestCluster CLUSTER =
      new TestCluster(Map.of("FAMILIES", "6,4", "MTU", "1280", "VOLUMES", "20"));

  private static final String TRAFFIC =
      "traffic: [{pairs: 8, rate: 56kbps, size: 1400B, stop: 5s}]\n";
  private static final String APPS =
      """
      apps:
        - {name: web, node: %1$s, image: skymesh-ci-web}
        - {name: iperf-server, node: %1$s, run: iperf3 --server --one-off}
        - {name: iperf, node: %2$s, start: 5s, run: iperf3 --client %1$s --bytes 500K --length 100K}
        - {name: wrk, node: %2$s, image: skymesh-ci-web, start: 12s, run: [wrk, -t1, -c4, -d4s, "http://%1$s:80/"]}
        - {name: stubborn, node: %2$s, stop: 3s, run: "trap '' TERM; echo $SKYMESH_NODE >&2; sleep 999"}
      """
          .formatted(SERVER, CLIENT);

  @RegisterExtension final ClusterUser user = new ClusterUser(CLUSTER);
  private final Shell shell = user.shell;

  private Shell.Job run(String scenario, String... flags) throws IOException {
    return shell.skymesh(
        Stream.concat(Stream.of("run", scenario, "--runtime=helm", "--out=out"), Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void oneCommandGetsTheCountsOfSimInTheSameFolderAndLeavesNothing() throws Exception {
    String scenario = user.scenario("6s", TRAFFIC);
    shell.skymesh("run", scenario, "--runtime=sim", "--out=sim", "--pcap", "--events").ok();

    Shell.Job run = run(scenario, "--pcap", "--events", "--set=shards=2", "--set=timeScale=auto");

    assertThat(run.ok()).contains("in helm (unicast)", "Capture: ", "Events: ");
    assertThat(run.err()).doesNotContain("warning");
    Report sim = shell.report("sim");
    Report helm = shell.report("out");
    assertThat(sim.hops().max()).as("the flights need relays").isGreaterThan(1);
    assertThat(helm.fidelity().reasons()).isEmpty();
    assertThat(helm.packets()).isEqualTo(sim.packets());
    assertThat(helm.frames()).isEqualTo(sim.frames());
    assertThat(helm.hops()).isEqualTo(sim.hops());
    assertThat(shell.leftOver("out")).containsExactlyInAnyOrderElementsOf(shell.leftOver("sim"));
    assertThat(shell.tshark("out/air.pcap", "skymesh"))
        .hasSize((int) (sim.frames().data() + sim.frames().control()));
    shell.skymesh("validate", "out/resolved-scenario.json").ok();
    EventFiles events = new EventFiles(shell.folder.resolve("out"));
    events.assertAddUpToTheReport();
    assertThat(events.rows("links"))
        .containsExactlyInAnyOrderElementsOf(
            new EventFiles(shell.folder.resolve("sim")).rows("links"));
    assertThat(shell.skymesh("why", CLIENT, SERVER, "--in=out", "--at=3").output())
        .contains("Shortest path")
        .doesNotContain("warning");
    assertThat(user.helm("list", "--short").ok()).isBlank();
    assertThat(shell.leftOver("state/skymesh/runs")).isEmpty();
  }

  @Test
  void ctrlCFetchesWhatWasMeasuredAndKeepsTheEarlierRun() throws Exception {
    shell.skymesh("run", user.scenario("2s", TRAFFIC), "--runtime=sim", "--out=out").ok();
    String earlier = shell.read("out/flows.csv");
    Shell.Job run = run(user.scenario("9min", TRAFFIC), "--pcap").until("nodes ready;");
    Fixtures.await("a checkpoint", () -> shell.leftOver("out").contains("report.earlier.json"));

    shell.pressCtrlC(run);

    assertThat(run.status()).isEqualTo(130);
    assertThat(run.out()).contains("in helm", "incomplete", "Capture: ");
    assertThat(shell.report("out").incomplete()).isTrue();
    assertThat(shell.leftOver("out")).contains("report.html", "flows.csv", "air.pcap");
    assertThat(shell.read("out/flows.earlier.csv")).isEqualTo(earlier);
    assertThat(user.helm("list", "--short").ok()).isBlank();
  }

  @Test
  void theLiveMapSteersWithTheReleasesTokenAndKeepsTheReportOnceTheReleaseHasGone()
      throws Exception {
    try (Browser browser = new Browser(shell)) {
      Shell.Job run =
          run(
                  user.scenario("12s", TRAFFIC),
                  "--set=timeScale=auto",
                  "--set=expect={deliveryRatio: 0.01}")
              .until("nodes ready;");
      String token = user.token();
      shell.start("curl", "-sf", "-XPOST", "--oauth2-bearer", token, run.api() + "/pause").ok();
      browser.openMap(run);
      browser.enter("#search", CLIENT);
      browser.click("#stop");
      browser.answer("token", token);
      browser.awaitText("#undo", "stop " + CLIENT);
      browser.click("#pause");

      run.ok();
      assertThat(user.helm("list", "--short").ok()).isBlank();
      browser.await("contact === 'gone'");
      assertThat(browser.text("#ending")).contains("expectations met");
      browser.follow("#report");
      browser.awaitText("#annotations", CLIENT + " stopped (set live)");
      assertThat(browser.text("header")).contains("in helm");
      assertThat(browser.texts("#flow-rows tr")).hasSize(8);
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void appsNameTheValueTheLabelAndTheCapabilityThatTheyNeed() throws Exception {
    String scenario = user.scenario("20s", APPS);
    String value = "tun.nodes={" + SERVER + "," + CLIENT + "}";

    Shell.Job restricted = run(scenario);
    assertThat(restricted.status()).isEqualTo(2);
    assertThat(restricted.err()).contains(value);

    assertThat(run(scenario, "--helm-set=nodesPerPod=2,scenario=hello").output())
        .contains("leave 'scenario'");
    assertThat(run(scenario, "--set=shards=2", "--helm-set=shards=3").output())
        .contains("differ on 'shards'");

    user.install();
    user.live("upload", "flights.csv").ok();
    user.await("the advice", status -> status.problems().toString().contains(value));

    user.live("down").ok();
    user.kubectl("create", "configmap", "flights", "--from-file=flights.csv");
    user.install("--set=data.configMap.name=flights," + value);
    user.await(
        "the label",
        status ->
            status.problems().toString().contains("pod-security.kubernetes.io/enforce=privileged"));

    user.kubectl(
        "patch",
        "statefulset",
        "demo-tun",
        "--type=json",
        "--patch=[{\"op\": \"remove\", \"path\":"
            + " \"/spec/template/spec/containers/0/securityContext/capabilities/add\"}]");
    user.enforce("privileged");
    // A change has the StatefulSet try again at once.
    user.kubectl("annotate", "statefulset", "demo-tun", "again=true");
    assertThat(user.await("the failure", status -> status.failure() != null).failure())
        .contains("cannot make its TUN", "needs the capability NET_ADMIN");
  }

  @Test
  void anInstalledFleetCarriesRealAppsWhileTsharkAndPrometheusWatch() throws Exception {
    user.enforce("privileged");
    user.scenario("22s", APPS);
    user.install(
        "--set=tun.nodes={" + SERVER + "," + CLIENT + "},prometheus.enabled=true,nodesPerPod=2");
    assertThat(user.live("status").ok()).contains("flights.csv", "skymesh upload");
    // The nodes stay unscheduled until the capture has attached.
    user.kubectl("rollout", "status", "deployment/demo-prometheus");
    user.kubectl("cordon", "worker1", "worker2", "worker3");
    user.live("upload", "flights.csv").ok();
    Shell.Job tshark =
        shell
            .start(
                "sh",
                "-c",
                "\"$0\" capture --release demo --view ip -w - | tshark -l -n -r - -Y"
                    + " 'http.response.code == 200 || tcp.dstport == 5201' -T fields -e http.server"
                    + " -e ip.len",
                Fixtures.ROOT.resolve("skymesh").toString())
            .until("Capturing");
    user.kubectl("uncordon", "worker1", "worker2", "worker3");

    user.await("the start", status -> status.timeS() > 0);
    assertThat(user.pods("tun", ".spec.nodeName")).hasSize(2).doesNotHaveDuplicates();
    assertThat(user.pods("node", ".spec.securityContext.runAsNonRoot"))
        .containsExactly("true", "true");
    String summary = user.live("report", "--out=out").ok();

    assertThat(summary)
        .contains("iperf on " + CLIENT + " ended", "web on " + SERVER + " was stopped");
    assertAppsWorked();
    List<String> seen = tshark.ok().lines().toList();
    assertThat(seen).as("a full segment of the mesh's MTU").contains("\t1500");
    assertThat(seen.stream().filter(line -> line.startsWith("nginx")).count())
        .isGreaterThanOrEqualTo(wrkRequests());
    assertPrometheusHasTheReportsCount();
    assertTheResultsOutliveTheController();
  }

  private long wrkRequests() throws IOException {
    return Long.parseLong(
        shell
            .read("out/apps/wrk." + CLIENT + ".out")
            .replaceFirst("(?s).*?(\\d+) requests in.*", "$1"));
  }

  private void assertAppsWorked() throws IOException {
    assertThat(AppListing.in(shell.folder.resolve("out")).apps())
        .extracting(app -> app.name() + " " + app.status() + " " + app.stopped())
        .containsExactly(
            "web 0 true",
            "iperf-server 0 false",
            "iperf 0 false",
            "wrk 0 false",
            "stubborn 137 true");
    assertThat(shell.read("out/apps/stubborn." + CLIENT + ".err")).isEqualTo(CLIENT + "\n");
    assertThat(wrkRequests()).isPositive();
    assertThat(
            shell
                .read("out/apps/web." + SERVER + ".out")
                .lines()
                .filter(line -> line.contains("\" 200 "))
                .count())
        .isGreaterThanOrEqualTo(wrkRequests());
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.hops().max()).isGreaterThan(1);
    assertThat(report.goodput())
        .filteredOn(series -> series.bytes() > 10_000)
        .extracting(series -> series.from() + " " + series.port())
        .contains(CLIENT + " 5201", SERVER + " 80");
  }

  private void assertPrometheusHasTheReportsCount() throws Exception {
    // The controller, the emulator, two pods of two nodes and two with a TUN.
    awaitInPrometheus("sum(up)", 6);
    awaitInPrometheus(
        "skymesh_controller_packets_delivered_total", shell.report("out").packets().delivered());
  }

  private void awaitInPrometheus(String query, long value) throws Exception {
    String url = user.url("prometheus", 9090) + "/api/v1/query?query=" + query;
    Fixtures.await(
        query + " = " + value,
        () -> {
          Thread.sleep(500);
          return shell
              .start("curl", "--silent", "--globoff", url)
              .output()
              .contains("\"" + value + "\"]");
        });
  }

  private void assertTheResultsOutliveTheController() throws Exception {
    String id = user.status().runId();
    user.kubectl("delete", "pod", "--selector=app.kubernetes.io/component=controller");

    assertThat(user.live("status").ok())
        .contains("run " + id + " of flights finished with verdict");
    user.live("report", "--run=" + id, "--out=again").ok();
    assertThat(shell.read("again/report.json")).isEqualTo(shell.read("out/report.json"));
    assertThat(shell.leftOver("again/apps"))
        .containsExactlyInAnyOrderElementsOf(shell.leftOver("out/apps"));
  }

  @Test
  void everyLiveCommandFindsTheReleaseAndNoDrainGetsItsPods() throws Exception {
    user.enforce("privileged");
    user.scenario("9min", "apps: [{node: " + SERVER + ", run: python3 -m http.server 8080}]");
    user.install("--set=tun.nodes={" + SERVER + "," + CLIENT + "},capture.enabled=true");
    user.live("upload", "flights.csv").ok();
    String id = user.await("links", status -> status.timeS() > 3).runId();

    assertThat(user.live("upload", "flights.csv").output()).contains("has all its files already");
    assertThat(user.live("why", CLIENT, SERVER).ok()).contains("Shortest path");
    assertExecWorks();
    Shell.Job forward = user.live("forward", "18080", "AAL402", SERVER, "127.0.0.1:8080");
    Fixtures.await(
        "the gateway", () -> !forward.process().isAlive() || forward.out().contains("Forwarding"));
    assertThat(shell.start("curl", "--silent", "--show-error", "127.0.0.1:18080").ok())
        .contains("Directory listing");
    shell.pressCtrlC(forward);
    assertThat(
            shell
                .start(
                    "curl",
                    "--silent",
                    "--globoff",
                    "--request",
                    "POST",
                    user.url("controller", 7401) + "/pause")
                .ok())
        .contains("needs the run's token");
    user.helm("test", "demo").ok();
    assertThat(evict("demo-tun-0").output()).contains("disruption budget");

    user.kubectl("delete", "pod", "--selector=app.kubernetes.io/component=controller");
    assertThat(user.live("status").ok())
        .contains("run " + id + " of flights failed after", RunStore.CUT_SHORT);
    Shell.Job partial = user.live("report", "--run=" + id, "--out=out");
    assertThat(partial.status()).isOne();
    assertThat(shell.report("out").incomplete()).isTrue();
    assertThat(shell.tshark("out/ip.pcap", "icmp")).hasSize(4);
    Fixtures.await("the budget to be lifted", () -> evict("demo-tun-0").status() == 0);
    user.live("down").ok();
    assertThat(user.helm("list", "--short").ok()).isBlank();
    assertThat(user.pods("test", ".metadata.name")).isEmpty();
  }

  private void assertExecWorks() throws Exception {
    assertThat(
            user.live("exec", CLIENT, "--", "ping", "-c", "2", "-s", "1472", "-M", "do", SERVER)
                .ok())
        .contains("2 received");
    Shell.Job piped =
        shell.start(
            "sh",
            "-c",
            "head -c 3000000 /dev/zero | \"$0\" exec --release demo --image skymesh-ci-web $1 -- sh"
                + " -c 'wc -c; command -v wrk >&2; exit 7'",
            Fixtures.ROOT.resolve("skymesh").toString(),
            CLIENT);
    assertThat(piped.status()).as(piped.err()).isEqualTo(7);
    assertThat(piped.output()).isEqualTo("3000000\n/usr/bin/wrk\n");
    String states = "--output=jsonpath={.status.ephemeralContainerStatuses[*].state}";
    Fixtures.await(
        "the image's container to end",
        () -> user.kubectl("get", "pod", "demo-tun-1", states).contains("terminated"));
    Shell.Job sleeper =
        user.live("exec", CLIENT, "--", "sh", "-c", "trap 'exit 5' INT; echo here >&2; sleep 99")
            .until("here");
    shell.pressCtrlC(sleeper);
    assertThat(sleeper.status()).isEqualTo(5);
    assertThat(user.live("exec", "AAL402", "--", "true").output())
        .contains("tun.nodes={" + SERVER + "," + CLIENT + ",AAL402}");
  }

  /** Asks as {@code kubectl drain} does. */
  private Shell.Job evict(String pod) throws IOException {
    Files.writeString(
        shell.folder.resolve("eviction.json"),
        "{\"apiVersion\": \"policy/v1\", \"kind\": \"Eviction\", \"metadata\": {\"name\": \""
            + pod
            + "\"}}");
    return shell.start(
        "kubectl",
        "create",
        "--filename=eviction.json",
        "--raw=/api/v1/namespaces/" + user.namespace + "/pods/" + pod + "/eviction");
  }

  @Test
  void theFleetGuideEndsWithTheCountsOfSimAndLeavesNoRelease() throws Exception {
    List<String> steps = new ArrayList<>(new ManualPage("guides/kubernetes-fleet.md").blocks("sh"));
    // This cluster has the images already, and is too small for the whole fleet.
    assertThat(steps.removeFirst()).contains("image --push");
    assertThat(steps.set(0, "AIRCRAFT=100 DURATION=6s\n")).contains("AIRCRAFT=500");
    Files.writeString(
        shell.folder.resolve("values.yaml"),
        "{grafana: {enabled: false}, prometheus: {enabled: false}, nodesPerPod: 25}");
    ManualPage.run(shell, steps).ok();
    Report fleet = shell.report("runs/fleet");
    assertThat(fleet.runtime() + " " + fleet.nodes()).isEqualTo("helm 100");
    assertThat(fleet.hops().max()).as("some packets are relayed").isGreaterThan(1);
    assertThat(fleet.packets()).isEqualTo(shell.report("runs/fleet-sim").packets());
    assertThat(user.helm("list", "--short", "--namespace=skymesh").ok()).isBlank();
  }

  @Test
  void theGuidesGatePassesOnAHealthyMeshAndFailsOnABrokenOne() throws Exception {
    user.enforce("privileged");
    LoadTestGate gate = new LoadTestGate(shell);
    gate.save();
    String underHelm = "--runtime helm --helm-set 'tun.nodes={server,client}'";
    assertThat(Files.readString(Fixtures.ROOT.resolve("docs/guides/load-test.md")))
        .contains(underHelm);
    List<String> steps =
        LoadTestGate.steps().stream()
            .map(step -> step.replace("--runtime netns", underHelm))
            .toList();
    gate.assertPassedAndThenFailed(ManualPage.run(shell, steps).ok());
    assertThat(shell.report("runs/healthy").runtime()).isEqualTo("helm");
  }

  @Test
  void ipv6BroadcastAndMulticastWorkBetweenPods() throws Exception {
    user.enforce("privileged");
    new AllOfIp(shell).check("helm", "--helm-set=tun.enabled=true");
  }

  @Test
  void babeldRoutesBetweenPods() throws Exception {
    user.enforce("privileged");
    String scenario = Fixtures.ROOT.resolve("scenarios/babel.yaml").toString();
    assertThat(run(scenario).output()).contains("tun.enabled=true and tun.forwarding=true");

    run(scenario, "--helm-set=tun.enabled=true,tun.forwarding=true").ok();

    // A reply starts with a TTL of 64, and loses one at each relay.
    assertThat(shell.read("out/apps/ping.a.out")).contains("ttl=62", "ttl=61");
  }

  @Test
  void aSweepGivesTheSameReportsInAnIndexedJobAndAlsoRunsUnderHelm() throws Exception {
    String scenario = user.scenario("6s", TRAFFIC);
    String vary = "--vary=radios.link.ber=0,1e-5";
    shell.skymesh("sweep", scenario, vary, "--seeds=3", "--out=here").ok();

    shell
        .skymesh(
            "sweep",
            scenario,
            vary,
            "--seeds=3",
            "--out=job",
            "--cluster",
            "--jobs=2",
            "--helm-set=resources.sweep.requests.cpu=100m")
        .ok();

    assertThat(shell.leftOver("here/runs"))
        .hasSize(6)
        .allSatisfy(
            run ->
                assertThat(shell.read("job/runs/" + run + "/report.json"))
                    .isEqualTo(shell.read("here/runs/" + run + "/report.json")));
    assertThat(user.kubectl("get", "jobs", "--output=name")).isEmpty();

    shell
        .skymesh(
            "sweep",
            scenario,
            "--seeds=1",
            "--out=helm",
            "--runtime=helm",
            "--helm-values=values.yaml",
            "--helm-set=nodesPerPod=6")
        .ok();
    Report report = shell.report("helm/runs/" + shell.leftOver("helm/runs").getFirst());
    // Eight flows, each of five packets a second for 5 s.
    assertThat(report.runtime() + " " + report.packets().sent()).isEqualTo("helm 200");
  }
}
