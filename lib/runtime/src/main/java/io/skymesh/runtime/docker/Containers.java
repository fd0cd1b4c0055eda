package io.skymesh.runtime.docker;

import io.skymesh.controller.http.BrowserGuard;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.apps.HostNames;
import io.skymesh.core.apps.RelaySettings;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Makes the network and containers of one run. {@link Docker#removeRun} removes them. */
final class Containers {
  private static final int CONTROL_PORT = 7400;
  private static final String METRICS = "0.0.0.0:7402";
  static final int API_PORT = 7401;
  private static final int PARALLEL_STARTS = 4;

  private final Engine engine;
  private final String runId;
  private final String prefix;
  private final RunNetwork network;
  private final Images.Built images;
  private final RunWatch watch;

  /**
   * The address or name of each running container that has a published port, by the container's
   * name.
   */
  private final Map<String, String> hosts = new ConcurrentHashMap<>();

  Containers(Engine engine, String runId, Images.Built images, RunWatch watch) {
    this.engine = engine;
    this.runId = runId;
    this.prefix = "skymesh-" + runId;
    this.network = new RunNetwork(engine, prefix);
    this.images = images;
    this.watch = watch;
  }

  void createNetwork() {
    network.create(label());
  }

  /**
   * Starts the controller, and returns the URL of its API, which is the only port that it
   * publishes.
   */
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
            network.serverOptions(api.getHostString().startsWith("127.")),
            List.of(publish, shares(CpuShares.MAX), images.server()),
            List.of(
                "role",
                "controller",
                "/scenario/scenario.json",
                "--run=" + runId,
                "--control=0.0.0.0:" + CONTROL_PORT,
                "--api=0.0.0.0:" + API_PORT));
    ContainerFiles.copy(
        name, "/scenario", Map.of("scenario.json", scenario.json()), scenario.files());
    return start(name, API_PORT);
  }

  /**
   * Starts a shard. A querier runs as root, because IGMP queries need a raw socket and Docker gives
   * capabilities only to root.
   */
  void startChannel(int shard, boolean querier) {
    List<String> options =
        querier
            ? List.of(shares(CpuShares.MAX), "--user=0", "--cap-add=NET_RAW", images.server())
            : List.of(shares(CpuShares.MAX), images.server());
    Docker.call(
        "start",
        create(
            "channel" + (shard == 0 ? "" : "-" + shard),
            network.options(),
            options,
            List.of(
                "role",
                "channel",
                "--controller=" + control(),
                "--metrics=" + METRICS,
                "--linger",
                "--querier=" + querier)));
  }

  static String nodeName(String runId, int address) {
    return "skymesh-" + runId + "-node-" + address;
  }

  /**
   * Starts the nodes, a few at a time.
   *
   * @param throttle is called with the number of nodes started so far, and blocks until more may
   *     start
   */
  void startNodes(Scenario scenario, IntConsumer throttle) {
    List<NodeSpec> nodes = scenario.nodes();
    HostNames names = new HostNames(scenario.ids());
    Map<String, String> sysctls = sysctls(scenario.config().network());
    try (ExecutorService pool = Executors.newFixedThreadPool(PARALLEL_STARTS)) {
      CompletionService<Integer> starts = new ExecutorCompletionService<>(pool);
      for (int i = 0; i < nodes.size(); i++) {
        if (i >= PARALLEL_STARTS) {
          awaitOne(starts);
        }
        throttle.accept(i);
        NodeSpec node = nodes.get(i);
        starts.submit(() -> startNode(node, names.of(node.address()), sysctls, nodes.size()), i);
      }
      for (int left = Math.min(nodes.size(), PARALLEL_STARTS); left > 0; left--) {
        awaitOne(starts);
      }
    }
  }

  private static Map<String, String> sysctls(NetworkSpec network) {
    boolean ipv6 = !Sockets.hasEpoll() || Files.isDirectory(Path.of("/proc/sys/net/ipv6"));
    if (network.external()) {
      return RelaySettings.sysctls(ipv6);
    }
    return ipv6 && network.ip().ipv6() ? RelaySettings.ENABLE_IPV6 : Map.of();
  }

  private static void awaitOne(CompletionService<Integer> starts) {
    try {
      starts.take().get();
    } catch (ExecutionException e) {
      throw new CompletionException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("the start was interrupted", e);
    }
  }

  /** Fails with the end of a container's log, if any container of the run has exited. */
  void requireNoneFailed() {
    String stopped =
        Docker.call(
            "ps",
            "--all",
            "--filter=label=" + Docker.RUN_LABEL + "=" + runId,
            "--filter=status=exited",
            "--format={{.Names}}");
    Optional<String> name =
        stopped.lines().filter(line -> line.startsWith(prefix)).reduce((_, oldest) -> oldest);
    if (name.isPresent()) {
      throw new RunFailedException(
          "container "
              + name.get()
              + " stopped: "
              + Docker.attempt(List.of("logs", "--tail=10", name.get())).message());
    }
  }

  /**
   * A node runs as root, because a TUN device needs NET_ADMIN, ping needs NET_RAW, and Docker gives
   * capabilities only to root.
   */
  private void startNode(NodeSpec node, String hostName, Map<String, String> sysctls, int count) {
    List<String> options =
        new ArrayList<>(
            List.of(
                "--label=io.skymesh.node=" + node.id(),
                "--hostname=" + hostName,
                shares(CpuShares.perNode(count)),
                "--user=0",
                "--cap-add=NET_ADMIN",
                "--cap-add=NET_RAW",
                "--device=/dev/net/tun"));
    sysctls.forEach((name, value) -> options.add("--sysctl=" + name + "=" + value));
    options.add(images.node());
    List<String> command =
        List.of(
            control(),
            Integer.toString(node.address()),
            METRICS,
            "--devices",
            "--hosts=/etc/hosts",
            "--linger");
    createWith(
        List.of("run", "--detach"), "node-" + node.address(), network.options(), options, command);
  }

  private String control() {
    return host("controller") + ":" + CONTROL_PORT;
  }

  private String create(
      String role,
      List<String> networkOptions,
      List<String> optionsAndImage,
      List<String> command) {
    return createWith(List.of("create"), role, networkOptions, optionsAndImage, command);
  }

  private String createWith(
      List<String> verb,
      String role,
      List<String> networkOptions,
      List<String> optionsAndImage,
      List<String> command) {
    watch.interruption().check();
    String name = name(role);
    List<String> arguments = new ArrayList<>(verb);
    arguments.addAll(
        List.of("--name=" + name, label(), "--cap-drop=ALL", "--security-opt=no-new-privileges"));
    arguments.addAll(networkOptions);
    if (engine == Engine.PODMAN_COMMAND) {
      // Podman would pass on the host's proxy settings, and applications would then send requests
      // for other nodes to that proxy.
      arguments.add("--http-proxy=false");
    }
    Stream.of(Token.VARIABLE, BrowserGuard.VARIABLE)
        .filter(variable -> System.getenv(variable) != null)
        .forEach(variable -> arguments.add("--env=" + variable));
    arguments.addAll(optionsAndImage);
    arguments.addAll(command);
    Docker.call(arguments);
    return name;
  }

  /** Creates a container whose port is published on this host's loopback, and returns its name. */
  String createServer(
      String role, String image, int port, List<String> options, List<String> command) {
    return create(
        role,
        network.serverOptions(true),
        Stream.concat(
                options.stream(),
                Stream.of(shares(CpuShares.MONITORING), "--publish=127.0.0.1::" + port, image))
            .toList(),
        command);
  }

  /**
   * Returns the host name or address by which other containers reach a role's container, once it
   * has started.
   */
  String host(String role) {
    return hosts.getOrDefault(name(role), name(role));
  }

  /** Returns a container's name. The prefix keeps it distinct from every node's host name. */
  private String name(String role) {
    return prefix + "-" + role;
  }

  /** Starts a container, and returns the URL of its published port. */
  String start(String name, int port) {
    Docker.call("start", name);
    network.connect(name);
    hosts.put(name, network.host(name));
    String published =
        Docker.call("port", name, Integer.toString(port)).lines().findFirst().orElse("");
    return "http://" + published.replace("0.0.0.0", "127.0.0.1");
  }

  private static String shares(int shares) {
    return "--cpu-shares=" + shares;
  }

  private String label() {
    return "--label=" + Docker.RUN_LABEL + "=" + runId;
  }
}
