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
 * The values of a release that its controller needs. The chart writes them as JSON into an
 * annotation of the controller's pod.
 *
 * @param name what the names of the release's objects start with
 * @param tunEverywhere whether every node has a TUN
 * @param tunNodes otherwise, the ids of those that have one
 * @param forwarding whether those pods' kernels are set up to relay
 * @param volume whether results are on a volume claim
 * @param rotate empty for none
 * @param pullPolicy empty for the cluster's default
 * @param runId for the first run; empty for a random one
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
    String pullPolicy,
    String runId) {
  private static final String ANNOTATION = "skymesh/settings";

  /** With more nodes than this, the advice is to give all a TUN. */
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

  public long patienceNs() {
    return (long) Quantity.TIME.parse(patience);
  }

  public boolean hasTun(String id) {
    return tunEverywhere || tunNodes.contains(id);
  }

  /** Refuses a scenario that needs other values, and names them. */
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

  /** What to set so that these nodes have a TUN too. */
  public String tunAdvice(List<String> lacking) {
    List<String> all = Stream.concat(tunNodes.stream(), lacking.stream()).toList();
    return "a TUN, which takes a privileged pod; set the Helm value "
        + (all.size() > MAX_NAMED
            ? ""
            : Text.printable("'tun.nodes={" + String.join(",", all) + "}', or "))
        + "tun.enabled=true for all nodes";
  }

  /** Values that have no effect on a scenario. */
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

  /** What all objects of a release have. */
  public static Map<String, String> labels(String release) {
    return Map.of("app.kubernetes.io/name", "skymesh", "app.kubernetes.io/instance", release);
  }
}
