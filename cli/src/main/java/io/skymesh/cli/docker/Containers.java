package io.skymesh.cli.docker;

import io.skymesh.cli.run.RunWatch;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.scenario.NodeSpec;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Makes the network and containers of one run. {@link Docker#removeRun} removes them. */
final class Containers {
  private static final String CONTROL = "controller:7400";
  private static final String METRICS = "0.0.0.0:7402";
  private static final int API_PORT = 7401;
  private static final int STARTED_AT_ONCE = 4;

  private final String runId;
  private final String network;
  private final Images.Built images;
  private final RunWatch watch;

  Containers(String runId, Images.Built images, RunWatch watch) {
    this.runId = runId;
    this.network = "skymesh-" + runId;
    this.images = images;
    this.watch = watch;
  }

  /** An internal network would drop multicast. Without masquerading, this one is as closed. */
  void createNetwork() {
    Docker.call(
        "network",
        "create",
        label(),
        "--opt=com.docker.network.bridge.enable_ip_masquerade=false",
        network);
  }

  /** Gives the URL of its API, the only port that is published. */
  String startController(Scenario.Source scenario, InetSocketAddress api) {
    String publish =
        "--publish="
            + api.getHostString()
            + ":"
            + (api.getPort() == 0 ? "" : api.getPort())
            + ":"
            + API_PORT;
    String name =
        create(
            "controller",
            List.of(publish, "--network-alias=controller", images.server()),
            List.of(
                "role",
                "controller",
                "/scenario/scenario.json",
                "--run=" + runId,
                "--control=0.0.0.0:7400",
                "--api=0.0.0.0:" + API_PORT));
    copyScenario(scenario, name);
    Docker.call("start", name);
    String published =
        Docker.call("port", name, Integer.toString(API_PORT)).lines().findFirst().orElse("");
    return "http://" + published.replace("0.0.0.0", "127.0.0.1");
  }

  /** Sending IGMP queries takes a raw socket, and Docker gives capabilities to root alone. */
  void startChannel(boolean querier) {
    List<String> options =
        querier
            ? List.of("--user=0", "--cap-add=NET_RAW", images.server())
            : List.of(images.server());
    Docker.call(
        "start",
        create(
            "channel",
            options,
            List.of(
                "role",
                "channel",
                "--controller=" + CONTROL,
                "--metrics=" + METRICS,
                "--querier=" + querier)));
  }

  void startNodes(List<NodeSpec> nodes) {
    try (ExecutorService pool = Executors.newFixedThreadPool(STARTED_AT_ONCE)) {
      List<CompletableFuture<Void>> starts =
          nodes.stream()
              .map(node -> CompletableFuture.runAsync(() -> startNode(node), pool))
              .toList();
      try {
        for (int i = 0; i < starts.size(); i++) {
          starts.get(i).join();
          watch.progress().show(Words.format("%,d of %,d containers started", i + 1, nodes.size()));
        }
      } finally {
        starts.forEach(start -> start.cancel(false));
      }
    }
  }

  /** Fails with the last words of a container that has stopped. */
  void requireNoneFailed() {
    String stopped =
        Docker.call(
            "ps",
            "--all",
            "--filter=label=" + Docker.RUN_LABEL + "=" + runId,
            "--filter=status=exited",
            "--format={{.Names}}");
    Optional<String> name =
        stopped.lines().filter(line -> line.startsWith(network)).reduce((_, oldest) -> oldest);
    if (name.isPresent()) {
      throw new RunFailedException(
          "container "
              + name.get()
              + " stopped: "
              + Docker.attempt(List.of("logs", "--tail=10", name.get())).output());
    }
  }

  private void startNode(NodeSpec node) {
    List<String> options = List.of("--label=io.skymesh.node=" + node.id(), images.node());
    Docker.call(
        "start",
        create(
            "node-" + node.address(),
            options,
            List.of(CONTROL, Integer.toString(node.address()), METRICS)));
  }

  private String create(String role, List<String> optionsAndImage, List<String> command) {
    watch.interruption().check();
    String name = network + "-" + role;
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "create",
                "--name=" + name,
                label(),
                "--network=" + network,
                "--cap-drop=ALL",
                "--security-opt=no-new-privileges"));
    arguments.addAll(optionsAndImage);
    arguments.addAll(command);
    Docker.call(arguments);
    return name;
  }

  /** Copies and does not mount, so that it also works with an engine on another machine. */
  private static void copyScenario(Scenario.Source scenario, String container) {
    try {
      Path folder = Files.createTempDirectory("skymesh");
      try {
        Files.writeString(folder.resolve("scenario.json"), scenario.json())
            .toFile()
            .setReadable(true, false);
        for (Map.Entry<String, Path> file : scenario.files().entrySet()) {
          Path copy = folder.resolve(file.getKey());
          Files.copy(file.getValue(), copy);
          copy.toFile().setReadable(true, false);
        }
        Docker.call("cp", folder + "/.", container + ":/scenario");
      } finally {
        Stream.of(Objects.requireNonNull(folder.toFile().listFiles())).forEach(File::delete);
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot copy the scenario to the controller", e);
    }
  }

  private String label() {
    return "--label=" + Docker.RUN_LABEL + "=" + runId;
  }
}
