package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.cli.Shell.Job;
import io.skymesh.core.Json;
import io.skymesh.report.Report;
import io.skymesh.runtime.docker.Docker;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code run --runtime docker}. */
class DockerRuntimeIT {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void needsAnEngine() {
    Fixtures.require(Docker.answers(), "a Docker engine");
  }

  private Job run(String... more) throws IOException {
    Fixtures.chainFile(shell.folder);
    return shell.skymesh(
        Stream.concat(
                Stream.of("run", "chain.yaml", "--runtime", "docker", "--out", "out"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private String docker(String arguments) throws Exception {
    return shell.docker(arguments.split(" "));
  }

  private String recordedId() throws Exception {
    Fixtures.await(
        "the run's record",
        () ->
            shell.leftOver("state/skymesh/runs").stream().anyMatch(name -> !name.startsWith(".")));
    return shell.leftOver("state/skymesh/runs").getFirst().substring(0, 8);
  }

  private void assertGone(String id) throws Exception {
    assertThat(
            docker("ps -aq --filter=name=skymesh-" + id)
                + docker("network ls -q --filter=name=skymesh-" + id))
        .isEmpty();
    assertThat(shell.leftOver("state/skymesh/runs")).isEmpty();
  }

  @Test
  void runsUnprivilegedOnItsOwnNetworkWithoutFloodingAndLeavesNothing() throws Exception {
    shell.beforeDocker("[ \"$1\" != rm ] || [ -e early ] || cp -r out early || mkdir early");
    Job run =
        run(
                "--pcap",
                "--events",
                "--set",
                "duration=12s",
                "--set",
                "traffic.0.start=1s",
                "--set",
                "traffic.0.stop=11s",
                "--set",
                "nodes.4={id: far, at: {lat: 0, lon: 0}}")
            .until("transport: multicast");
    String id = run.runId();
    RunPauser clock = new RunPauser(run.api());
    clock.holdAfter(1);
    JsonNode containers =
        Json.read(
            docker("inspect " + docker("ps -q --filter=name=skymesh-" + id).replace('\n', ' '))
                .getBytes(StandardCharsets.UTF_8),
            JsonNode.class);
    assertThat(containers)
        .hasSize(7)
        .allSatisfy(
            container -> {
              JsonNode host = container.get("HostConfig");
              String name = container.get("Name").asText();
              assertThat(host.get("Privileged").asBoolean()).isFalse();
              assertThat(host.get("CapDrop").toString()).isEqualTo("[\"ALL\"]");
              assertThat(host.get("CapAdd").toString().replace("CAP_", ""))
                  .isEqualTo(
                      name.endsWith("controller")
                          ? "null"
                          : name.endsWith("channel")
                              ? "[\"NET_RAW\"]"
                              : "[\"NET_ADMIN\",\"NET_RAW\"]");
              assertThat(host.get("NetworkMode").asText()).isEqualTo("skymesh-" + id);
              assertThat(host.get("PortBindings").findValuesAsText("HostIp"))
                  .isEqualTo(name.endsWith("controller") ? List.of("127.0.0.1") : List.of());
            });
    assertThat(shell.skymesh("why", "a", "d").ok()).contains("3 hops: a > b > c > d");

    // The mesh sends 300 frames a second to the group, and none is for this node.
    String heard = "exec skymesh-" + id + "-node-4 cat /sys/class/net/eth0/statistics/rx_packets";
    long before = Long.parseLong(docker(heard));
    clock.holdAfter(4);
    assertThat(Long.parseLong(docker(heard)) - before).isLessThan(120);
    clock.release();

    assertThat(run.ok()).contains("in docker (multicast)");
    Report report = shell.report("out");
    Fixtures.assertAddsUp(report);
    assertThat(report.packets().delivered()).isEqualTo(1_000);
    new EventFiles(shell.folder.resolve("out")).assertAddUpToTheReport();
    assertThat(shell.tshark("out/air.pcap", "skymesh"))
        .hasSize((int) (report.frames().data() + report.frames().control()));
    assertThat(shell.report("early")).as("before a container was removed").isEqualTo(report);
    assertGone(id);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "API and metrics", "nodes ready;"})
  void ctrlCInAnyPhaseLeavesOnlyWhatWasMeasured(String phase) throws Exception {
    Job run = run("--set", "duration=4min").until(phase);
    String id = recordedId();
    boolean measured = phase.equals("nodes ready;");
    if (measured) {
      Fixtures.await("a checkpoint", () -> Files.exists(shell.folder.resolve("out/report.json")));
    }
    shell.pressCtrlC(run);
    assertThat(run.status()).isEqualTo(130);
    assertGone(id);
    if (measured) {
      assertThat(run.out()).contains("incomplete", "Report: out/report.json");
      assertThat(shell.report("out").incomplete()).isTrue();
      assertThat(shell.leftOver("out")).contains("report.html", "flows.csv", "run.json");
    }
  }

  @Test
  void afterSigkillDownCleansUpWithNeitherScenarioNorRecord() throws Exception {
    Job run = run("--set", "duration=4min").until("nodes ready;");
    String id = run.runId();
    run.process().destroyForcibly().waitFor();
    Files.delete(shell.folder.resolve("chain.yaml"));
    assertThat(shell.skymesh("status").ok()).contains("running");
    Files.delete(shell.folder.resolve("state/skymesh/runs/" + id + ".json"));
    shell.skymesh("down", "--run", id).ok();
    assertGone(id);
  }

  @Test
  void aKilledNodeFailsTheRunByName() throws Exception {
    Job run = run("--set", "duration=4min").until("nodes ready;");
    docker("kill skymesh-" + run.runId() + "-node-1");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).endsWith("skymesh: node b went away\n");
    assertGone(run.runId());
  }
}
