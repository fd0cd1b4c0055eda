package io.skymesh.controller.live;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import java.util.function.IntConsumer;

/**
 * What differs between the places in which a controller runs.
 *
 * @param runtime its name, for the report
 * @param ownerKey guards gateways where the token does not, and they could reach all that the owner
 *     can
 * @param returnPatienceNs how long a node's daemon may be away before the run fails
 * @param nodesPerPod how many nodes go when a pod does
 * @param podDeleter takes a pod's ordinal, and must not block
 */
public record Venue(
    String runtime,
    Token token,
    Token ownerKey,
    long returnPatienceNs,
    int nodesPerPod,
    IntConsumer podDeleter,
    Extras extras) {

  /** What the controller needs of the code of nodes, which it cannot see. */
  public interface Extras {
    /** Starts a daemon for a node that has been added, and does not block. */
    default void startNode(int address) {}

    /** The routing protocol's word for how a frame with this header was forwarded. */
    default String modeOf(byte[] header) {
      return "";
    }
  }

  public Venue(
      String runtime,
      Token token,
      Token ownerKey,
      long returnPatienceNs,
      int nodesPerPod,
      IntConsumer podDeleter) {
    this(runtime, token, ownerKey, returnPatienceNs, nodesPerPod, podDeleter, new Extras() {});
  }

  public Venue with(Extras other) {
    return new Venue(runtime, token, ownerKey, returnPatienceNs, nodesPerPod, podDeleter, other);
  }

  /** On one host, where a daemon comes back within seconds and there are no pods. */
  public static Venue onHost(String runtime, Token token) {
    return new Venue(
        runtime,
        token,
        Token.NONE,
        15 * Nanos.SECOND,
        1,
        _ -> {
          throw new RunFailedException("only a run under Helm has pods to delete");
        });
  }

  /** The same, with gateways for the holder of a key alone, unless there is a token. */
  public Venue ownedBy(Token key) {
    return new Venue(
        runtime,
        token,
        token.text().isEmpty() ? key : Token.NONE,
        returnPatienceNs,
        nodesPerPod,
        podDeleter,
        extras);
  }
}
