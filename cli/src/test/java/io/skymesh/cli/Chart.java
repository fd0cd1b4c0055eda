package io.skymesh.cli;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/** The chart as real Helm renders it, for the release {@code demo} in the namespace {@code sky}. */
record Chart(String manifest) {
  static final Path FOLDER = Fixtures.ROOT.resolve("helm/skymesh");

  /** Runs Helm with no cluster and none of the user's settings. */
  static Shell.Job helm(Shell shell, String... arguments) throws IOException {
    Fixtures.requireTool("helm");
    Path home = shell.folder.resolve("helm");
    return shell.start(
        Stream.concat(
                Stream.of(
                    "env",
                    "KUBECONFIG=" + home.resolve("none"),
                    "HELM_CONFIG_HOME=" + home,
                    "HELM_CACHE_HOME=" + home,
                    "HELM_DATA_HOME=" + home,
                    "helm",
                    "--namespace=sky"),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  static Shell.Job template(Shell shell, String flag) throws IOException {
    return helm(shell, "template", "demo", FOLDER.toString(), "--kube-version=v1.31.0", flag);
  }

  /** The flag for a values file with some text. */
  static String values(Shell shell, String text) throws IOException {
    return "--values=" + Files.writeString(shell.folder.resolve("values.yaml"), text);
  }

  static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(FOLDER, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  /** Renders it with the text of a values file. */
  static Chart of(Shell shell, String values) throws Exception {
    return new Chart(template(shell, values(shell, values)).ok());
  }

  /** The objects as plain maps, with no field added or lost. */
  List<Object> documents() {
    List<Object> documents = new ArrayList<>();
    new Yaml().loadAll(manifest).forEach(documents::add);
    documents.removeIf(Objects::isNull);
    return documents;
  }

  <T extends HasMetadata> List<T> all(Class<T> type) {
    return documents().stream()
        .filter(document -> ((Map<?, ?>) document).get("kind").equals(type.getSimpleName()))
        .map(document -> new KubernetesSerialization().convertValue(document, type))
        .toList();
  }

  <T extends HasMetadata> T one(Class<T> type, String name) {
    return all(type).stream()
        .filter(object -> object.getMetadata().getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** A pod of each kind, by the name of the object that makes it. */
  Map<String, Pod> pods() {
    Map<String, Pod> pods = new TreeMap<>();
    BiConsumer<HasMetadata, PodTemplateSpec> add =
        (owner, template) ->
            pods.put(
                owner.getMetadata().getName(),
                new PodBuilder()
                    .withMetadata(template.getMetadata())
                    .withSpec(template.getSpec())
                    .build());
    all(Deployment.class).forEach(owner -> add.accept(owner, owner.getSpec().getTemplate()));
    all(StatefulSet.class).forEach(owner -> add.accept(owner, owner.getSpec().getTemplate()));
    all(Pod.class).forEach(pod -> pods.put(pod.getMetadata().getName(), pod));
    return pods;
  }
}
