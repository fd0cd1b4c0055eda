package io.skymesh.cli;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The real {@code helm}, {@code kubectl} and {@code skymesh}, in a namespace of one test's own. */
final class ClusterUser implements BeforeEachCallback, AfterEachCallback {
  /**
   * Recorded aircraft east of Denver. They stay connected, and CLIENT is several hops from SERVER.
   */
  static final List<String> AIRCRAFT =
      List.of("AAL402", "N15NM", "N401JK", "N9160X", "RPA4931", "SWA611");

  static final String CLIENT = "N15NM";
  static final String SERVER = "N401JK";

  private static final AtomicInteger NAMESPACES = new AtomicInteger();

  final Shell shell = new Shell();
  private final TestCluster cluster;
  String namespace;

  ClusterUser(TestCluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    shell.beforeEach(context);
    shell.prefix = cluster.commandPrefix();
    namespace = "test" + NAMESPACES.incrementAndGet();
    kubectl("create", "namespace", namespace);
    enforce("restricted");
    kubectl("config", "set-context", "--current", "--namespace=" + namespace);
    Files.writeString(
        shell.folder.resolve("values.yaml"),
        "{grafana: {enabled: false}, prometheus: {enabled: false, image: skymesh-ci-prometheus}}");
    try (Stream<String> rows = Files.lines(Fixtures.replay("us-500-10min.csv"))) {
      Files.write(
          shell.folder.resolve("flights.csv"),
          rows.filter(row -> row.startsWith("id,") || AIRCRAFT.contains(row.split(",")[0]))
              .toList());
    }
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    try {
      if (context.getExecutionException().isPresent()) {
        System.err.println(kubectl("get", "pods", "--output=wide"));
        System.err.println(
            shell
                .start(
                    "kubectl",
                    "logs",
                    "--selector=app.kubernetes.io/name=skymesh",
                    "--prefix",
                    "--tail=15",
                    "--request-timeout=10s")
                .output());
      }
      for (String worker : List.of("worker1", "worker2", "worker3")) {
        cluster.setLink(worker, "up");
      }
      kubectl("uncordon", "worker1", "worker2", "worker3");
      kubectl("delete", "namespace", namespace, "--wait=false");
      kubectl("wait", "--for=condition=Ready", "nodes", "--all", "--timeout=3m");
    } finally {
      shell.afterEach(context);
    }
  }

  /** Has Pod Security hold the namespace to a level. */
  void enforce(String level) throws Exception {
    kubectl(
        "label",
        "--overwrite",
        "namespace",
        namespace,
        "pod-security.kubernetes.io/enforce=" + level);
  }

  /** Writes {@code flights.yaml}, with the recorded aircraft and further keys. */
  String scenario(String duration, String keys) throws IOException {
    Files.writeString(
        shell.folder.resolve("flights.yaml"),
        """
        name: flights
        duration: %s
        radios: {link: {kind: directional, range: 200km, rate: 2Mbps}, adsb: {kind: omni, range: 288km}}
        nodes: [{tracks: flights.csv}]
        network: {routing: tag}
        """
                .formatted(duration)
            + keys);
    return "flights.yaml";
  }

  /** Installs that scenario as the release {@code demo}, which then waits for its flights. */
  void install(String... flags) throws Exception {
    helm(Stream.concat(
                Stream.of(
                    "install",
                    "demo",
                    Chart.FOLDER.toString(),
                    "--values=values.yaml",
                    "--set-file=scenario=flights.yaml"),
                Stream.of(flags))
            .toArray(String[]::new))
        .ok();
  }

  Shell.Job helm(String... arguments) throws IOException {
    return shell.start(
        Stream.concat(Stream.of("helm"), Stream.of(arguments)).toArray(String[]::new));
  }

  /** Runs a command that must work, and gives what it printed. */
  String kubectl(String... arguments) throws Exception {
    return shell
        .start(Stream.concat(Stream.of("kubectl"), Stream.of(arguments)).toArray(String[]::new))
        .ok()
        .strip();
  }

  /** Starts a skymesh command on the release. */
  Shell.Job live(String command, String... arguments) throws IOException {
    return shell.skymesh(
        Stream.concat(Stream.of(command, "--release=demo"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  /** A field of each pod of a component. */
  List<String> pods(String component, String field) throws Exception {
    return kubectl(
            "get",
            "pods",
            "--selector=app.kubernetes.io/component=" + component,
            "--output=jsonpath={range .items[*]}{" + field + "}{'\\n'}{end}")
        .lines()
        .toList();
  }

  /**
   * Asks the controller's pod, which costs far less than starting a JVM. Null if it does not
   * answer.
   */
  Status status() throws Exception {
    Shell.Job get =
        shell.start(
            "curl",
            "--silent",
            "--fail",
            "--max-time",
            "5",
            "--globoff",
            url("controller", 7401) + "/status");
    return get.status() == 0 ? Json.read(Files.readAllBytes(get.outFile()), Status.class) : null;
  }

  /** The token of the one release in the namespace. */
  String token() throws Exception {
    String encoded =
        kubectl(
            "get",
            "secrets",
            "--field-selector=type=Opaque",
            "--output=jsonpath={.items[*].data.token}");
    return new String(Base64.getDecoder().decode(encoded), StandardCharsets.UTF_8);
  }

  String url(String component, int port) throws Exception {
    String address = pods(component, ".status.podIP").stream().findFirst().orElse("");
    return "http://" + (address.contains(":") ? "[" + address + "]" : address) + ":" + port;
  }

  Status await(String what, Predicate<Status> condition) throws Exception {
    AtomicReference<Status> last = new AtomicReference<>();
    try {
      Fixtures.await(
          what,
          () -> {
            Thread.sleep(500);
            last.set(status());
            return last.get() != null && condition.test(last.get());
          });
    } catch (AssertionError e) {
      throw new AssertionError(e.getMessage() + "; the last status was " + last.get(), e);
    }
    return last.get();
  }
}
