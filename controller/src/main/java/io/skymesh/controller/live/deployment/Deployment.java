package io.skymesh.controller.live.deployment;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import java.util.List;

/**
 * What differs between the places in which a controller runs.
 *
 * @param runtime its name, for the report
 * @param ownerKey guards gateways where the token does not, and they could reach all that the owner
 *     can
 * @param reconnectTimeoutNs how long a role may be away before the run fails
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

  /** What the controller needs of a cluster. The defaults are for a host. No method may block. */
  public interface Pods {
    default PodPlacement placement() {
      return PodPlacement.ONE_EACH;
    }

    default void delete(PodPlacement.Position pod) {
      throw new RunFailedException("only a run under Helm has pods to delete");
    }

    /** Whether something starts a new emulator when one ends. */
    default boolean areReplaced() {
      return false;
    }

    /** Whether time may start once the nodes are ready. */
    default boolean arePrepared() {
      return true;
    }

    /** What is now wrong with the run's pods. */
    default List<String> problems() {
      return List.of();
    }

    /** What came of the runs of this release's earlier controllers. */
    default List<String> earlierRuns() {
      return List.of();
    }
  }

  /** On one host, where a daemon comes back within seconds, and is silent only under overload. */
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

  /** The same, with gateways for the holder of a key alone, unless there is a token. */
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
