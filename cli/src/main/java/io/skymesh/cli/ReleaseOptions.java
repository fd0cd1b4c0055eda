package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.runtime.helm.kube.KubeTarget;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that name a Helm release. */
final class ReleaseOptions {
  @Option(
      names = "--release",
      paramLabel = "NAME",
      description = "A Helm release, in the kubeconfig's current context.")
  private @Nullable String name;

  @Option(
      names = {"-n", "--namespace"},
      paramLabel = "NS",
      description = "Its namespace (default: that of the context).")
  private @Nullable String namespace;

  /** Returns the release that the options name, or null if they name none. */
  @Nullable KubeTarget target() {
    if (name == null && namespace != null) {
      throw new BadInputException("--namespace goes with --release");
    }
    return name == null ? null : KubeTarget.of(name, namespace);
  }
}
