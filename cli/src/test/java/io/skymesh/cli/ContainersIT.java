package io.skymesh.cli;

import static io.skymesh.cli.Fixtures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.control.Explanation;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.docker.Docker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.utility.MountableFile;

/** The images, wired together by Testcontainers and not by our own runtime. */
class ContainersIT {
  /** The group of run 00000102, 239.255.1.2, as a little-endian kernel lists it. */
  private static final String GROUP_IN_HEX = "0201FFEF";

  /** Joins a group, and leaves it when told to. */
  private static final String VISITOR =
      """
      void main(String[] args) throws Exception {
        try (var socket = new MulticastSocket()) {
          var group = new InetSocketAddress(args[0], 0);
          socket.joinGroup(group, NetworkInterface.getByName("eth0"));
          IO.println("joined");
          while (!new File("/tmp/leave").exists()) Thread.sleep(100);
          socket.leaveGroup(group, NetworkInterface.getByName("eth0"));
          IO.println("left");
          Thread.sleep(120_000);
        }
      }
      """;

  @RegisterExtension final Shell shell = new Shell();
  private final List<GenericContainer<?>> containers = new ArrayList<>();
  private Network network;

  private GenericContainer<?> container(String image, String command) {
    containers.add(new GenericContainer<>(image).withNetwork(network).withCommand(command));
    return containers.getLast();
  }

  @AfterEach
  void stop() {
    containers.forEach(GenericContainer::stop);
    if (network != null) {
      network.close();
    }
  }

  @Test
  void packetsCrossThreeHopsByMulticastUntilTheRelayFliesOutOfRange() throws Exception {
    Fixtures.require(Docker.answers(), "a Docker engine");
    List<String> images = shell.skymesh("image").ok().lines().toList();
    network =
        Network.builder()
            .createNetworkCmdModifier(
                create ->
                    create.withOptions(
                        Map.of("com.docker.network.bridge.enable_ip_masquerade", "false")))
            .build();
    GenericContainer<?> controller =
        container(
                images.get(1),
                "role controller /scenario/relay.yaml --run 00000102 --set transport=multicast"
                    + " --set timeScale=auto --control 0.0.0.0:7400 --api 0.0.0.0:7401")
            .withCopyFileToContainer(
                MountableFile.forHostPath(Fixtures.ROOT.resolve("scenarios/relay.yaml"), 0644),
                "/scenario/relay.yaml")
            .withCopyFileToContainer(
                MountableFile.forHostPath(Fixtures.ROOT.resolve("scenarios/relay.csv"), 0644),
                "/scenario/relay.csv")
            .withNetworkAliases("controller")
            .withExposedPorts(7401)
            .waitingFor(Wait.forHttp("/status"));
    controller.start();
    container(images.get(1), "role channel --controller controller:7400 --querier")
        .withCreateContainerCmdModifier(create -> create.withUser("0"))
        .start();
    GenericContainer<?> visitor =
        container(
                System.getenv().getOrDefault("SKYMESH_JDK_IMAGE", "eclipse-temurin:25-jdk"),
                "java /Visitor.java 239.255.1.2")
            .withCopyToContainer(Transferable.of(VISITOR), "/Visitor.java")
            .waitingFor(Wait.forLogMessage("joined\n", 1));
    visitor.start();
    IntStream.range(0, 5)
        .forEach(
            node -> container(images.get(0), "controller:7400 " + node + " 0.0.0.0:7402").start());

    ApiClient api =
        new ApiClient("http://" + controller.getHost() + ":" + controller.getMappedPort(7401));
    await("deliveries", () -> api.status().counts().delivered() > 0);
    assertThat(api.why("south", "north").path())
        .containsExactly("south", "middle", "relay", "north");
    await("the group's frames at the visitor", () -> heard(visitor) > 100);
    assertThat(groups(visitor)).contains(GROUP_IN_HEX);
    visitor.execInContainer("touch", "/tmp/leave");
    await("the visitor to leave", () -> visitor.getLogs().contains("left"));
    assertThat(groups(visitor)).doesNotContain(GROUP_IN_HEX);
    await("the relay to fly on", () -> api.status().timeS() > 13);
    Explanation after = api.why("middle", "relay");
    assertThat(after.radios().getFirst().reason()).startsWith("out of range: 200.");

    await("the end", () -> api.status().phase() == Status.Phase.FINISHED);

    // The run spans four IGMP query periods and the visitor's leaving, and lost nothing to either.
    Report report = api.report();
    Fixtures.assertAddsUp(report);
    assertThat(api.status().transport()).isEqualTo("multicast");
    assertThat(report.fidelity().hostDrops()).isZero();
    assertThat(report.hops()).isEqualTo(new Report.Hops(3, 3));
    assertThat(report.packets().sent()).isEqualTo(200);
    assertThat(report.packets().reachable()).as("ten a second for 12 s").isEqualTo(120);
    assertThat(report.packets().delivered()).isEqualTo(120);
    assertThat(report.fidelity().verdict()).isEqualTo("ok");
    assertThat(Fixtures.drops(report)).containsOnlyKeys("no_route");
  }

  private static long heard(GenericContainer<?> container) throws Exception {
    return Long.parseLong(
        container
            .execInContainer("cat", "/sys/class/net/eth0/statistics/rx_packets")
            .getStdout()
            .strip());
  }

  private static String groups(GenericContainer<?> container) throws Exception {
    return container.execInContainer("cat", "/proc/net/igmp").getStdout();
  }
}
