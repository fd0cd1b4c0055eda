package io.skymesh.runtime.helm.exec;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.controller.live.deployment.PodPlacement;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.host.Installation;
import io.skymesh.scenario.Scenario;
import java.util.List;

/**
 * Maps nodes to pods, as {@code GET /internal/pods} returns it.
 *
 * @param ids the nodes' ids, by address
 * @param pods the names of the nodes' pods, by address
 * @param build the build id of the controller's image
 */
public record NodePods(
    ReleaseSettings settings, List<String> ids, List<String> pods, String build) {
  public static final String ROUTE = "/internal/pods";

  public static NodePods of(ReleaseSettings settings, Scenario scenario) {
    PodPlacement placement = settings.placement(scenario);
    return new NodePods(
        settings,
        scenario.ids(),
        scenario.nodes().stream()
            .map(node -> settings.podName(placement.podOf(node.address())))
            .toList(),
        Installation.buildId());
  }

  public int address(String id) {
    if (!ids.contains(id)) {
      throw new BadInputException(Text.unknown("node", id, ids));
    }
    return ids.indexOf(id);
  }

  /** Runs commands in these pods. */
  public NodeHosts hosts(KubernetesClient client) {
    return order -> {
      String id = ids.get(order.node());
      if (!settings.hasTun(id)) {
        throw new BadInputException(
            "a command on " + Text.quote(id) + " needs " + settings.tunAdvice(List.of(id)));
      }
      PodCommand command =
          new PodCommand(new NodePod(client, pods.get(order.node()), settings.pullPolicy()), order);
      return new NodeHosts.Launch(command, (_, signal) -> command.signal(signal));
    };
  }
}
