package io.skymesh.runtime.helm.release;

import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.controller.kube.PodProblems;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.helm.exec.NodePods;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.kube.PortForward;
import io.skymesh.runtime.helm.kube.ProblemTimer;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An installed release, reached through the user's kubeconfig. */
public final class Release implements ApiClient.Tunnel, AutoCloseable {
  private static final int API_PORT = 7401;
  private static final Duration POLL = Duration.ofMillis(500);

  private final KubeTarget target;
  private final KubernetesClient client;
  private final Deployment controller;
  private final Token token;
  private final PortForward forward;
  private volatile @Nullable String controllerPod;

  public Release(KubeTarget target) {
    this(target, Sockets.parse("127.0.0.1:0"));
  }

  /** Finds the release, and offers its API at an address of this host. */
  public Release(KubeTarget target, InetSocketAddress api) {
    this.target = target;
    client = target.connect();
    controller =
        KubeRequest.call(
                "look for " + place(),
                () -> client.apps().deployments().withLabels(controllerLabels()).list())
            .getItems()
            .stream()
            .findFirst()
            .orElseThrow(
                () ->
                    new RunFailedException(
                        "there is no Skymesh " + place() + "; see 'helm list --all-namespaces'"));
    token = readToken();
    forward = new PortForward(client, api, this::controllerPod, API_PORT);
  }

  @Override
  public String place() {
    return target.describe();
  }

  @Override
  public Token token() {
    return token;
  }

  @Override
  public @Nullable String failure() {
    return forward.failure();
  }

  public ApiClient api() {
    return new ApiClient(Sockets.httpUrl(forward.address(), Sockets.LOOPBACK), Token.NONE, this);
  }

  public ReleaseSettings settings() {
    return ReleaseSettings.of(controller);
  }

  /**
   * Waits for a controller that is starting.
   *
   * @param problemTimeoutNs how long its pod may have a problem that could resolve itself
   * @param pause sleeps, or throws to end the wait
   */
  public Status awaitController(long problemTimeoutNs, Consumer<Duration> pause) {
    ProblemTimer timer = new ProblemTimer(problemTimeoutNs);
    long deadlineNs = System.nanoTime() + Math.max(problemTimeoutNs, 2 * Nanos.MINUTE);
    while (true) {
      try {
        return api().status();
      } catch (RunFailedException e) {
        timer.check(problems(), System.nanoTime());
        if (System.nanoTime() - deadlineNs > 0) {
          throw e;
        }
      }
      pause.accept(POLL);
    }
  }

  public NodePods pods() {
    return api().get(NodePods.ROUTE, NodePods.class);
  }

  public NodeHosts hosts(NodePods pods) {
    return pods.hosts(client);
  }

  /** Forwards a port of this host to a port on the loopback of a node's pod. */
  public PortForward forward(InetSocketAddress local, String node, int port) {
    NodePods pods = pods();
    return new PortForward(client, local, () -> pods.pods().get(pods.address(node)), port);
  }

  @Override
  public void close() {
    forward.close();
    client.close();
  }

  /** Returns the problems that keep the controller's pod from running. */
  private List<String> problems() {
    Set<String> owners =
        KubeRequest.call(
                "list replica sets",
                () -> client.apps().replicaSets().withLabels(controllerLabels()).list())
            .getItems()
            .stream()
            .map(set -> set.getMetadata().getUid())
            .collect(Collectors.toSet());
    return problems(client, controllerPods(), owners).stream()
        .map(
            problem ->
                problem.matches(".*(PersistentVolumeClaim|persistent volume|VolumeBinding).*")
                    ? problem + " (the Helm value persistence.enabled=false runs without a volume)"
                    : problem)
        .toList();
  }

  public static List<String> problems(KubernetesClient client, List<Pod> pods, Set<String> owners) {
    List<Event> warnings =
        KubeRequest.call(
                "list events", () -> client.v1().events().withField("type", "Warning").list())
            .getItems();
    return new PodProblems(warnings, Instant.EPOCH, Instant.now()).of(pods, owners);
  }

  /**
   * Returns the name of the controller's pod. It is looked up again after a failure, because a
   * replacement pod has another name.
   */
  private String controllerPod() {
    String known = controllerPod;
    if (known != null && forward.failure() == null) {
      return known;
    }
    String found =
        controllerPods().stream()
            .filter(
                pod ->
                    pod.getMetadata().getDeletionTimestamp() == null
                        && "Running".equals(pod.getStatus().getPhase()))
            .map(pod -> pod.getMetadata().getName())
            .findFirst()
            .orElseThrow(() -> new RunFailedException("its pod is not running"));
    controllerPod = found;
    return found;
  }

  private List<Pod> controllerPods() {
    return KubeRequest.call("list pods", () -> client.pods().withLabels(controllerLabels()).list())
        .getItems();
  }

  private Map<String, String> controllerLabels() {
    Map<String, String> labels = new HashMap<>(ReleaseSettings.labels(target.release()));
    labels.put(PodProblems.COMPONENT, "controller");
    return labels;
  }

  /**
   * Reads the token from the release's Secret. A user who may not read the Secret can still watch
   * the run, or can supply the token in the environment.
   */
  private Token readToken() {
    SecretKeySelector source =
        controller.getSpec().getTemplate().getSpec().getContainers().getFirst().getEnv().stream()
            .filter(variable -> variable.getName().equals(Token.VARIABLE))
            .findFirst()
            .orElseThrow()
            .getValueFrom()
            .getSecretKeyRef();
    try {
      Secret secret = client.secrets().withName(source.getName()).get();
      String encoded = secret == null ? "" : secret.getData().getOrDefault(source.getKey(), "");
      return new Token(
          new String(Base64.getDecoder().decode(encoded), StandardCharsets.UTF_8).strip());
    } catch (KubernetesClientException _) {
      return Token.fromEnvironment();
    }
  }
}
