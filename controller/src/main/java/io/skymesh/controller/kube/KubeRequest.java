package io.skymesh.controller.kube;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.net.ConnectException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.UnresolvedAddressException;
import java.util.function.Supplier;

/**
 * Makes a request to the Kubernetes API server, and turns a failure into a message for the user.
 */
public final class KubeRequest {
  private KubeRequest() {}

  /** Makes a request. The purpose, such as "list pods", becomes part of the error message. */
  public static <T> T call(String purpose, Supplier<T> request) {
    try {
      return request.get();
    } catch (KubernetesClientException e) {
      throw new RunFailedException("cannot " + purpose + ": " + describe(e));
    }
  }

  public static String describe(Throwable failure) {
    Throwable cause = failure;
    for (; cause.getCause() != null; cause = cause.getCause()) {
      if (cause instanceof KubernetesClientException rejection && rejection.getStatus() != null) {
        break;
      }
    }
    if (cause instanceof KubernetesClientException rejection && rejection.getStatus() != null) {
      return Text.printable(String.valueOf(rejection.getStatus().getMessage()));
    }
    return cause instanceof ClosedChannelException || cause instanceof ConnectException
        ? "the cluster's API server does not answer"
        : cause instanceof UnresolvedAddressException
            ? "the name of the cluster's API server does not resolve"
            : RunFailedException.describe(cause);
  }
}
