package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.deployment.PodPlacement;
import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries out a scenario's {@code deletePod} events without losing counts. First the emulator
 * detaches the pod's nodes. Then those nodes halt and send their final counts. Only then is the pod
 * deleted.
 */
public final class PodDeletions {
  /**
   * The halt waits this long after the detach, so that frames on their way to the nodes can arrive.
   */
  private static final long SETTLE_NS = 100 * Nanos.MILLISECOND;

  private final RoleRegistry roles;
  private final Deployment deployment;

  /**
   * Holds only the scenario's own nodes, because a node that is added during the run has no pod.
   */
  private final List<Registration> nodesWithPods;

  private final List<Deletion> pending = new ArrayList<>();

  private static final class Deletion {
    final PodPlacement.Position pod;
    final long atNs;
    long detachedNs = Nanos.NEVER;
    boolean halting;

    Deletion(PodPlacement.Position pod, long atNs) {
      this.pod = pod;
      this.atNs = atNs;
    }
  }

  public PodDeletions(
      List<Scenario.PodDeletion> events, RoleRegistry roles, Deployment deployment) {
    this.roles = roles;
    this.deployment = deployment;
    nodesWithPods = List.copyOf(roles.nodes());
    events.forEach(
        event ->
            pending.add(
                new Deletion(deployment.pods().placement().podOf(event.node()), event.atNs())));
  }

  /** Returns whether a deletion has begun and is not yet complete. */
  public boolean inProgress() {
    return pending.stream().anyMatch(deletion -> deletion.detachedNs != Nanos.NEVER);
  }

  public void advance(long timeNs, long nowNs) {
    pending.removeIf(deletion -> deletion.atNs <= timeNs && step(deletion, nowNs));
  }

  /**
   * Takes a deletion one step further, and returns whether it is complete. If the pod is already
   * down, there is nothing to do.
   */
  private boolean step(Deletion deletion, long nowNs) {
    List<Registration> registrations =
        nodesWithPods.stream()
            .filter(
                registration ->
                    deployment
                        .pods()
                        .placement()
                        .podOf(registration.address())
                        .equals(deletion.pod))
            .toList();
    if (registrations.stream().anyMatch(registration -> registration.readyOn() == null)) {
      return true;
    }
    if (deletion.detachedNs == Nanos.NEVER) {
      deletion.detachedNs = nowNs;
      registrations.forEach(
          registration -> roles.sendToShards(new ControlMessage.Detach(registration.address())));
    } else if (!deletion.halting && nowNs - deletion.detachedNs >= SETTLE_NS) {
      deletion.halting = true;
      registrations.forEach(
          registration -> registration.send(new ControlMessage.Poll(ControlMessage.UNASKED, true)));
    } else if (registrations.stream().allMatch(registration -> registration.halted())) {
      registrations.forEach(registration -> roles.onNodeLost(registration, nowNs));
      deployment.pods().delete(deletion.pod);
      return true;
    }
    return false;
  }
}
