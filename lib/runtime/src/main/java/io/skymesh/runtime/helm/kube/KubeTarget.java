package io.skymesh.runtime.helm.kube;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.run.RunRecord;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a Helm release by its name, its namespace and its cluster.
 *
 * @param context the context in the kubeconfig; null inside a pod, which has no kubeconfig
 */
public record KubeTarget(String release, String namespace, @Nullable String context) {
  private static final Pattern NAMESPACE = Pattern.compile("[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?");

  /** This is Helm's own rule for the name of a release. */
  private static final Pattern RELEASE =
      Pattern.compile(
          "(?=.{1,53}$)[a-z0-9]([-a-z0-9]*[a-z0-9])?(\\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*");

  /**
   * Locates a release as Helm would. It is in the current context, and by default in that context's
   * namespace.
   */
  public static KubeTarget of(String release, @Nullable String namespace) {
    if (!RELEASE.matcher(release).matches()) {
      throw new BadInputException(
          "--release: a name has up to 53 lower-case letters, digits, dots and hyphens, unlike "
              + Text.quote(release));
    }
    Config config = config(variable("HELM_KUBECONTEXT"));
    String chosen =
        Stream.of(namespace, variable("HELM_NAMESPACE"), config.getNamespace())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("default");
    if (!NAMESPACE.matcher(chosen).matches()) {
      throw new BadInputException(
          "--namespace: a name has up to 63 lower-case letters, digits and hyphens, unlike "
              + Text.quote(chosen));
    }
    return new KubeTarget(
        release,
        chosen,
        config.getCurrentContext() == null ? null : config.getCurrentContext().getName());
  }

  public static KubeTarget of(RunRecord.Place place) {
    return new KubeTarget(place.name(), place.namespace(), place.context());
  }

  public KubernetesClient connect() {
    Config config = config(context);
    config.setNamespace(namespace);
    ClientKey.convert(config);
    config.setRequestRetryBackoffLimit(1);
    try {
      return new KubernetesClientBuilder().withConfig(config).build();
    } catch (KubernetesClientException e) {
      throw new RunFailedException(
          "cannot use the kubeconfig's credentials: " + KubeRequest.describe(e));
    }
  }

  /** Returns the command-line flags that select this release. */
  public String flags() {
    return "--release " + release + " --namespace " + namespace;
  }

  public String describe() {
    return "release " + release + " in namespace " + namespace;
  }

  private static Config config(@Nullable String context) {
    Config config;
    try {
      config = Config.autoConfigure(context);
    } catch (RuntimeException e) {
      throw new BadInputException(
          "cannot read the kubeconfig: " + KubeRequest.describe(e).lines().findFirst().orElse(""));
    }
    if (context != null
        && (config.getCurrentContext() == null
            || !context.equals(config.getCurrentContext().getName()))) {
      throw new RunFailedException("the kubeconfig has no context " + Text.quote(context));
    }
    if (config.getCurrentContext() == null && variable("KUBERNETES_SERVICE_HOST") == null) {
      throw new RunFailedException(
          "this needs a cluster, and no kubeconfig names a current context; set KUBECONFIG, or see"
              + " 'kubectl config get-contexts'");
    }
    return config;
  }

  private static @Nullable String variable(String name) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? null : value;
  }
}
