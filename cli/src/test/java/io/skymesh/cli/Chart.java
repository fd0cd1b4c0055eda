package io.skymesh.cli;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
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

  /** helm-java leaves hooks out, so it is given a copy in which the test pod is an ordinary one. */
  static TemplateCommand template(Path folder) throws IOException {
    Path copy = Files.createTempDirectory(folder, "chart");
    for (Path file : files()) {
      Path target = copy.resolve(FOLDER.relativize(file));
      Files.createDirectories(target.getParent());
      Files.writeString(target, Files.readString(file).replace("helm.sh/hook:", "was-hook:"));
    }
    return new Helm(copy)
        .template()
        .withName("demo")
        .withNamespace("sky")
        .withKubeVersion("v1.31.0");
  }

  static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(FOLDER, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  /** Renders it with the text of a values file. */
  static Chart of(Path folder, String values) throws IOException {
    Path file = Files.writeString(folder.resolve("values.yaml"), values);
    return new Chart(template(folder).withValuesFile(file).call());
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
