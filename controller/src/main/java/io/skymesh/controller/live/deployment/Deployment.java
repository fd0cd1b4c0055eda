package io.skymesh.controller.live.deployment;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import java.util.List;

/**
 * The settings and services that differ between the places in which a controller runs.
 *
 * @param runtime the name of the runtime, for the report
 * @param ownerKey protects the gateway routes of a run that has no token, because a gateway can
 *     reach everything that the run's owner can
 * @param reconnectTimeoutNs how long a role may be disconnected before the run fails
 * @param silenceTimeoutNs how long a role may be silent before the run fails
 */
public record Deployment(
    String runtime,
    Token token,
    Token ownerKey,
    long reconnectTimeoutNs,
    long silenceTimeoutNs,
    Pods pods,
    NodeLauncher nodeLauncher) {
  /** Starts the daemons of added nodes, whose code the controller does not depend on. */
  @FunctionalInterface
  public interface NodeLauncher {
    /** Starts a daemon that will register with the given slot. This method must not block. */
    void startNode(int slot);
  }

  /**
   * The operations that the controller needs from a cluster. The defaults suit a single host. No
   * method may block, because they all run on the controller's event loop.
   */
  public interface Pods {
    default PodPlacement placement() {
      return PodPlacement.ONE_EACH;
    }

    default void delete(PodPlacement.Position pod) {
      throw new RunFailedException("only a run under Helm has pods to delete");
    }

    /** Returns whether a shard of the emulator is restarted automatically when its process ends. */
    default boolean areReplaced() {
      return false;
    }

    /** Returns whether the apps' containers are ready, without which time must not start. */
    default boolean arePrepared() {
      return true;
    }

    /** Returns a message for each current problem of the run's pods. */
    default List<String> problems() {
      return List.of();
    }

    /** Returns a sentence on the outcome of each run of this release's earlier controllers. */
    default List<String> earlierRuns() {
      return List.of();
    }
  }

  /**
   * Returns the deployment on a single host. There a killed daemon comes back within seconds, and a
   * role is silent only when the host is overloaded.
   */
  public static Deployment onHost(String runtime, Token token) {
    return new Deployment(
        runtime, token, Token.NONE, 15 * Nanos.SECOND, 3 * Nanos.MINUTE, new Pods() {}, _ -> {});
  }

  public static Deployment inCluster(Token token, long timeoutNs, Pods pods) {
    return new Deployment("helm", token, Token.NONE, timeoutNs, timeoutNs, pods, _ -> {});
  }

  public Deployment with(NodeLauncher launcher) {
    return new Deployment(
        runtime, token, ownerKey, reconnectTimeoutNs, silenceTimeoutNs, pods, launcher);
  }

  /**
   * Returns a copy in which only the holder of the key may change gateways. A run with a token
   * needs no such key.
   */
  public Deployment ownedBy(Token key) {
    return new Deployment(
        runtime,
        token,
        token.text().isEmpty() ? key : Token.NONE,
        reconnectTimeoutNs,
        silenceTimeoutNs,
        pods,
        nodeLauncher);
  }
}
