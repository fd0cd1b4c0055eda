package io.skymesh.runtime.helm.release;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.controller.kube.PodProblems;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.host.Installation;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs the {@code helm} command with this build's chart.
 *
 * @param valueFlags the user's own flags, whose values take precedence over Skymesh's
 */
public record Helm(KubeTarget target, List<String> valueFlags) {
  private static final long REMOVAL_TIMEOUT_NS = 30 * Nanos.SECOND;

  private record Result(int status, String out, String err) {}

  /** Renders one object of the chart. Rendering checks the values, and needs no cluster. */
  public <T extends HasMetadata> T render(
      Map<String, Object> values, String template, Class<T> type) {
    return object(render(values, template), type).orElseThrow();
  }

  /** Renders one file of the chart. */
  public String render(Map<String, Object> values, String template) {
    Result result =
        call(
            withValues("template", "--kube-version=1.31.0", "--show-only=templates/" + template),
            values);
    if (result.status() != 0) {
      throw new BadInputException("Helm refuses the values: " + cause(result));
    }
    return result.out();
  }

  public static <T extends HasMetadata> Optional<T> object(String manifest, Class<T> type) {
    return Stream.of(manifest.split("(?m)^---$"))
        .filter(document -> document.lines().anyMatch(("kind: " + type.getSimpleName())::equals))
        .map(document -> new KubernetesSerialization().unmarshal(document, type))
        .findFirst();
  }

  public boolean isInstalled() {
    Result result = call(List.of("status", target.release()), Map.of());
    if (result.status() != 0 && !result.err().contains("release: not found")) {
      throw new RunFailedException("helm failed: " + cause(result));
    }
    return result.status() == 0;
  }

  public void install(Map<String, Object> values) {
    Result result = call(withValues("install"), values);
    if (result.status() != 0) {
      throw new RunFailedException("helm install failed: " + cause(result));
    }
  }

  /**
   * Uninstalls the release only if it was installed for the given run, because its name may have
   * been reused since.
   */
  public void uninstallRun(String runId) {
    if (isInstalled()
        && call(List.of("get", "values", target.release(), "--output=json"), Map.of())
            .out()
            .contains("\"runId\":\"" + runId + "\"")) {
      uninstall();
    }
  }

  /** Uninstalls the release, unless it is gone already. */
  public void uninstall() {
    Result result = call(List.of("uninstall", target.release()), Map.of());
    if (result.status() != 0 && !result.err().contains("release: not found")) {
      throw new RunFailedException("cannot uninstall " + target.describe() + ": " + cause(result));
    }
    awaitPods();
  }

  /**
   * Deletes the pod of {@code helm test}, which Helm leaves behind, and waits for all pods to go.
   * The wait is limited, because the pods of a dead worker stay until that worker is removed.
   */
  private void awaitPods() {
    long deadlineNs = System.nanoTime() + REMOVAL_TIMEOUT_NS;
    try (KubernetesClient client = target.connect()) {
      Map<String, String> labels = ReleaseSettings.labels(target.release());
      KubeRequest.call(
          "delete the pod of helm test",
          () -> client.pods().withLabels(labels).withLabel(PodProblems.COMPONENT, "test").delete());
      while (System.nanoTime() - deadlineNs < 0
          && !KubeRequest.call("list pods", () -> client.pods().withLabels(labels).list())
              .getItems()
              .isEmpty()) {
        LockSupport.parkNanos(500 * Nanos.MILLISECOND);
      }
    }
  }

  private List<String> withValues(String verb, String... flags) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                verb,
                target.release(),
                Installation.home().resolve("helm/skymesh").toString(),
                "--values=-"));
    arguments.addAll(List.of(flags));
    arguments.addAll(valueFlags);
    return arguments;
  }

  /** Runs Helm in its own session, so that Ctrl-C cannot stop it half way. */
  private Result call(List<String> arguments, Map<String, Object> values) {
    if (Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .noneMatch(folder -> new File(folder, "helm").canExecute())) {
      throw new RunFailedException("this needs the command 'helm', version 3 or 4, on the PATH");
    }
    List<String> line =
        new ArrayList<>(Sockets.hasEpoll() ? List.of("setsid", "helm") : List.of("helm"));
    line.addAll(arguments);
    line.add("--namespace=" + target.namespace());
    if (target.context() != null) {
      line.add("--kube-context=" + target.context());
    }
    try {
      Process helm = new ProcessBuilder(line).start();
      CompletableFuture<String> err =
          CompletableFuture.supplyAsync(() -> text(helm.errorReader()), Thread::startVirtualThread);
      try (OutputStream in = helm.getOutputStream()) {
        in.write(new KubernetesSerialization().asYaml(values).getBytes(StandardCharsets.UTF_8));
      } catch (IOException _) {
        // Helm has exited without reading the values, and its output says why.
      }
      String out = text(helm.inputReader());
      return new Result(helm.onExit().join().exitValue(), out, err.join());
    } catch (IOException e) {
      throw new RunFailedException("cannot run 'helm'", e);
    }
  }

  private static String text(BufferedReader reader) {
    return reader.lines().collect(Collectors.joining("\n"));
  }

  private static String cause(Result result) {
    return Text.printable(
        result
            .err()
            .replaceFirst("(?s).*?Error: (INSTALLATION FAILED: )?(execution error at \\S+ )?", "")
            .replaceFirst("(?s)\\s*Use --debug flag.*", "")
            .replaceAll("\\s+", " ")
            .strip());
  }
}
