package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.skymesh.controller.live.deployment.PodPlacement;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Helm values that the controller needs. The chart writes them as JSON into an annotation of
 * the controller's pod, so the names here must match the chart's.
 *
 * @param name the prefix of the names of the release's objects
 * @param tunEverywhere whether every node has a TUN device
 * @param tunNodes the ids of the nodes that have a TUN device, if not all have one
 * @param forwarding whether the kernel forwards IP packets in the pods with a TUN device
 * @param patience how long a role may be disconnected or silent before the run fails
 * @param volume whether results are stored on a PersistentVolumeClaim
 * @param rotate the size at which a capture starts a new file, or empty for no limit
 * @param pullPolicy the image pull policy, or empty for the cluster's default
 * @param runId the id of the first run, or empty for a random id
 */
public record ReleaseSettings(
    String release,
    String name,
    int nodesPerPod,
    boolean tunEverywhere,
    List<String> tunNodes,
    boolean forwarding,
    String patience,
    boolean volume,
    boolean disruptionBudget,
    boolean capture,
    String rotate,
    boolean events,
    String pullPolicy,
    String runId) {
  private static final String ANNOTATION = "skymesh/settings";

  /** If more nodes than this need a TUN device, the advice is to give one to every node. */
  private static final int MAX_NAMED = 20;

  public static ReleaseSettings of(Deployment controller) {
    return parse(controller.getSpec().getTemplate().getMetadata().getAnnotations().get(ANNOTATION));
  }

  public static ReleaseSettings parse(@Nullable String json) {
    try {
      return Json.read(
          String.valueOf(json).getBytes(StandardCharsets.UTF_8), ReleaseSettings.class);
    } catch (IOException e) {
      throw new RunFailedException("the chart is of another version of Skymesh");
    }
  }

  public long silenceTimeoutNs() {
    return (long) Quantity.TIME.parse(patience);
  }

  public boolean hasTun(String id) {
    return tunEverywhere || tunNodes.contains(id);
  }

  /** Rejects a scenario that needs other Helm values, and names the values to set. */
  public void check(Scenario scenario) {
    List<String> ids = scenario.ids();
    for (String id : tunNodes) {
      if (!ids.contains(id)) {
        throw new BadInputException("the value tun.nodes has an " + Text.unknown("node", id, ids));
      }
    }
    if (scenario.config().network().external()
        && !(forwarding && ids.stream().allMatch(this::hasTun))) {
      throw new BadInputException(
          "external routing needs privileged pods; set the Helm values tun.enabled=true and"
              + " tun.forwarding=true");
    }
    List<String> lacking =
        scenario.apps().stream()
            .map(app -> ids.get(app.node()))
            .distinct()
            .filter(id -> !hasTun(id))
            .toList();
    if (!lacking.isEmpty()) {
      throw new BadInputException("apps need " + tunAdvice(lacking));
    }
  }

  /** Returns advice on the Helm value that gives these nodes a TUN device too. */
  public String tunAdvice(List<String> lacking) {
    List<String> all = Stream.concat(tunNodes.stream(), lacking.stream()).toList();
    return "a TUN, which takes a privileged pod; set the Helm value "
        + (all.size() > MAX_NAMED
            ? ""
            : Text.printable("'tun.nodes={" + String.join(",", all) + "}', or "))
        + "tun.enabled=true for all nodes";
  }

  /** Returns a warning for each value that has no effect on the scenario. */
  public List<String> warnings(Scenario scenario) {
    return forwarding && !scenario.config().network().external()
        ? List.of("the value tun.forwarding has no effect without external routing")
        : List.of();
  }

  public PodPlacement placement(Scenario scenario) {
    return new PodPlacement(nodesPerPod, tunNodes.stream().map(scenario::address).toList());
  }

  public String podName(PodPlacement.Position pod) {
    return statefulSet(pod.ownTun()) + "-" + pod.ordinal();
  }

  String statefulSet(boolean ownTun) {
    return name + (ownTun ? "-tun" : "-node");
  }

  /** Returns the labels that every object of a release has. */
  public static Map<String, String> labels(String release) {
    return Map.of("app.kubernetes.io/name", "skymesh", "app.kubernetes.io/instance", release);
  }
}
