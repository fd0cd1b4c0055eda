package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real cluster of three workers for one class of tests, from {@code .ci/cluster}. */
final class TestCluster implements BeforeAllCallback, AfterAllCallback {
  private final Map<String, String> shape;
  private Path folder;
  private String controlNamespace;

  /** Takes the variables of that script. */
  TestCluster(Map<String, String> shape) {
    this.shape = shape;
  }

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    String parent = System.getenv("TEST_CLUSTERS");
    Fixtures.require(parent != null, "the cluster's programs, which .ci/run installs");
    folder = Files.createTempDirectory(Files.createDirectories(Path.of(parent)), "").toRealPath();
    call(Fixtures.ROOT.resolve("skymesh").toString(), "image");
    script("start");
    script(
        "load",
        "skymesh-node:latest",
        "skymesh-server:latest",
        "skymesh-ci-web",
        "skymesh-ci-prometheus");
    controlNamespace =
        Files.readString(folder.resolve("env")).replaceFirst("(?s).*TEST_CLUSTER=(\\S+).*", "$1");
  }

  @Override
  public void afterAll(ExtensionContext context) throws Exception {
    if (folder != null) {
      script("stop");
    }
  }

  /** What goes before a command so that it reaches the cluster, and nothing else. */
  List<String> commandPrefix() {
    return List.of(
        "nsenter",
        "--net=" + controlNamespace,
        "env",
        "-u",
        "https_proxy",
        "-u",
        "HTTPS_PROXY",
        "-u",
        "http_proxy",
        "-u",
        "HTTP_PROXY",
        "KUBECONFIG=" + folder.resolve("keys/admin.conf"),
        "KUBECACHEDIR=" + folder.resolve("cache"));
  }

  /** Takes a worker's name, and {@code up} or {@code down}. */
  void setLink(String worker, String state) throws Exception {
    script("link", worker.replace("worker", ""), state);
  }

  private void script(String verb, String... arguments) throws Exception {
    call(
        Stream.concat(
                Stream.of(Fixtures.ROOT.resolve(".ci/cluster").toString(), verb, folder.toString()),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  private void call(String... command) throws Exception {
    Path log = Files.createTempFile("skymesh-cluster", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(shape);
    int status = builder.start().waitFor();
    String output = Files.readString(log);
    Files.delete(log);
    assertThat(status).as(output).isZero();
  }
}
