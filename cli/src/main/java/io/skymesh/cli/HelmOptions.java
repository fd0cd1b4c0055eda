package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Helm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that say how to install the chart. */
final class HelmOptions {
  @Option(
      names = "--helm-set",
      paramLabel = "KEY=VALUE",
      description = "On a cluster: sets a value of the chart, as 'helm --set' does.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--helm-values",
      paramLabel = "FILE",
      description = "On a cluster: a file of such values.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = {"-n", "--namespace"},
      paramLabel = "NS",
      description = "On a cluster: the namespace (default: that of the kubeconfig's context).")
  private @Nullable String namespace;

  /** Returns these options as arguments, to pass them on to another skymesh command. */
  List<String> arguments() {
    return Stream.of(
            settings.stream().map(setting -> "--helm-set=" + setting),
            files.stream().map(file -> "--helm-values=" + file),
            Stream.ofNullable(namespace).map(name -> "--namespace=" + name))
        .flatMap(Function.identity())
        .toList();
  }

  /**
   * Rejects these options for a command that uses no cluster, and names the flag that they need.
   */
  void forbid(String needed) {
    if (!arguments().isEmpty()) {
      throw new BadInputException(
          arguments().getFirst().replaceFirst("(?s)=.*", "") + " goes with " + needed);
    }
  }

  Helm helm(String release) {
    for (String setting : settings) {
      if (!setting.matches("(?s)[^=]+=.*")) {
        throw new BadInputException(
            "--helm-set: expected KEY=VALUE, but found " + Text.quote(setting));
      }
    }
    for (Path file : files) {
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw new BadInputException(
            "--helm-values: cannot read the file " + Text.quote(file.toString()));
      }
    }
    return new Helm(
        KubeTarget.of(release, namespace),
        Stream.concat(
                files.stream().map(file -> "--values=" + file.toAbsolutePath()),
                settings.stream().map(setting -> "--set=" + setting))
            .toList());
  }
}
