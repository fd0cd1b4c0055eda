package io.skymesh.runtime.helm.exec;

import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EphemeralContainer;
import io.fabric8.kubernetes.api.model.EphemeralContainerBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.helm.kube.PodStream;
import io.skymesh.runtime.run.RunRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The pod of a node with a TUN. A command with an image runs in an ephemeral container there, which
 * shares the network and the processes of the daemon's container.
 */
record NodePod(KubernetesClient client, String name, String pullPolicy) {
  static final String DAEMON = "node";

  /** The mount path of a volume that all containers of the pod share. */
  static final String SHARED = "/.skymesh";

  /**
   * An app's image may have no shell, so its containers use a copy of BusyBox from the node's
   * image.
   */
  static final String BUSYBOX = SHARED + "/busybox";

  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration START_TIMEOUT = Duration.ofMinutes(5);
  private static final long SCRIPT_TIMEOUT_S = 10;

  /** An ephemeral container that has started. */
  record Container(String name, String id) {}

  PodStream exec(String container, List<String> command, NodeHosts.Streams streams)
      throws IOException {
    boolean input = streams != NodeHosts.Streams.FILES;
    boolean tty = streams == NodeHosts.Streams.TERMINAL;
    List<String> query =
        new ArrayList<>(
            List.of(
                "container",
                container,
                "stdout",
                "true",
                "stderr",
                Boolean.toString(!tty),
                "stdin",
                Boolean.toString(input),
                "tty",
                Boolean.toString(tty)));
    command.forEach(word -> query.addAll(List.of("command", word)));
    try {
      return PodStream.open(client, name, "exec", query, input);
    } catch (IOException e) {
      throw new IOException(
          "cannot run a command in pod " + name + ": " + RunFailedException.describe(e), e);
    }
  }

  /** Runs a short shell script in a container, and returns whether it succeeded. */
  boolean script(String container, String script) throws IOException {
    List<String> shell =
        container.equals(DAEMON)
            ? List.of("sh", "-c", script)
            : List.of(BUSYBOX, "sh", "-c", script);
    PodStream stream = exec(container, shell, NodeHosts.Streams.FILES);
    CompletableFuture.delayedExecutor(SCRIPT_TIMEOUT_S, TimeUnit.SECONDS).execute(stream::close);
    return PodProcess.follow(
            stream, OutputStream.nullOutputStream(), OutputStream.nullOutputStream())
        == 0;
  }

  /**
   * Starts a container that only sleeps, in which commands can then run. Starting it also pulls the
   * image.
   */
  Container startSleeper(String image) throws IOException {
    String copy = SHARED + "/copy$$";
    if (!script(
        DAEMON,
        Text.format(
            "[ -x %s ] || { cp /bin/busybox %s && mv %s %s; }", BUSYBOX, copy, copy, BUSYBOX))) {
      throw new IOException(
          "a command with an image needs /bin/busybox in the node's image; 'skymesh image' puts it"
              + " there");
    }
    return start(image, List.of(BUSYBOX, "sleep", Integer.toString(Integer.MAX_VALUE)), Map.of());
  }

  /** Starts a container, with its image's own command if the given one is empty. */
  Container start(String image, List<String> command, Map<String, String> environment)
      throws IOException {
    String container = "app-" + RunRecord.newId();
    EphemeralContainer spec =
        new EphemeralContainerBuilder()
            .withName(container)
            .withImage(image)
            .withImagePullPolicy(pullPolicy(image, command.isEmpty()))
            .withCommand(command)
            .withTargetContainerName(DAEMON)
            .withEnv(
                environment.entrySet().stream()
                    .map(
                        entry ->
                            new EnvVar(entry.getKey(), entry.getValue().replace("$", "$$"), null))
                    .toList())
            .addNewVolumeMount()
            .withName("shared")
            .withMountPath(SHARED)
            .endVolumeMount()
            .withNewSecurityContext()
            .withAllowPrivilegeEscalation(false)
            .withNewCapabilities()
            .withAdd("NET_ADMIN", "NET_RAW")
            .endCapabilities()
            .endSecurityContext()
            .build();
    String patch =
        client
            .getKubernetesSerialization()
            .asJson(Map.of("spec", Map.of("ephemeralContainers", List.of(spec))));
    KubeRequest.call(
        "add a container to pod " + name,
        () ->
            client
                .pods()
                .withName(name)
                .subresource("ephemeralcontainers")
                .patch(PatchContext.of(PatchType.STRATEGIC_MERGE), patch));
    return awaitStart(container, image);
  }

  /**
   * Chooses the pull policy. An image that the sleeping container has already pulled is not pulled
   * again. Otherwise a {@code latest} image from a registry is always pulled, because it may have
   * been rebuilt.
   */
  private String pullPolicy(String image, boolean pulled) {
    if (pulled) {
      return "IfNotPresent";
    }
    boolean latest =
        image.endsWith(":latest") || !image.substring(image.lastIndexOf('/') + 1).contains(":");
    return !pullPolicy.isEmpty()
        ? pullPolicy
        : latest && image.contains("/") ? "Always" : "IfNotPresent";
  }

  private Container awaitStart(String container, String image) throws IOException {
    long deadlineNs = System.nanoTime() + START_TIMEOUT.toNanos();
    while (System.nanoTime() - deadlineNs < 0) {
      ContainerStatus status = status(container);
      if (status != null
          && status.getContainerID() != null
          && status.getState().getWaiting() == null) {
        return new Container(container, status.getContainerID().replaceFirst(".*/", ""));
      }
      ContainerStateWaiting wait = status == null ? null : status.getState().getWaiting();
      if (wait != null && wait.getMessage() != null) {
        throw new IOException(
            Text.printable(
                Text.format(
                    "cannot start the image %s in pod %s: %s: %s",
                    image, name, wait.getReason(), wait.getMessage())));
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    throw new IOException("gave up waiting for the image " + image + " to start in pod " + name);
  }

  boolean isRunning(Container container) {
    ContainerStatus status = status(container.name());
    return status != null && status.getState().getRunning() != null;
  }

  /**
   * Returns a container's stdout and stderr as one stream, from the container's start to its end.
   */
  InputStream log(Container container) {
    return KubeRequest.call(
        "read a log of pod " + name,
        () -> client.pods().withName(name).inContainer(container.name()).watchLog().getOutput());
  }

  /** Waits a little for the kubelet to report the end of a container whose log has ended. */
  int exitStatus(Container container) throws IOException {
    long deadlineNs = System.nanoTime() + SCRIPT_TIMEOUT_S * Nanos.SECOND;
    while (System.nanoTime() - deadlineNs < 0) {
      ContainerStatus status = status(container.name());
      if (status != null && status.getState().getTerminated() != null) {
        return status.getState().getTerminated().getExitCode();
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    throw new IOException("lost contact with the command's pod, so its status is unknown");
  }

  private @Nullable ContainerStatus status(String container) {
    Pod pod = KubeRequest.call("read pod " + name, () -> client.pods().withName(name).get());
    return pod == null
        ? null
        : pod.getStatus().getEphemeralContainerStatuses().stream()
            .filter(status -> status.getName().equals(container))
            .findFirst()
            .orElse(null);
  }
}
