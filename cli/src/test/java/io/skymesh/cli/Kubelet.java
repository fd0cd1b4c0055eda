package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HTTPGetAction;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecurityContext;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.skymesh.cli.docker.Docker;
import io.skymesh.cli.run.RunRecord;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Starts a rendered chart's pods as Docker containers, from their specs alone. Its network is an
 * internal one, on which Docker's rules drop multicast as most clusters' networks do.
 */
final class Kubelet {
  final MockCluster cluster;

  private final Shell shell;
  private final Chart chart;
  private final String id = RunRecord.newId();
  private final String network = "skymesh-" + id;
  private final String label = "--label=io.skymesh.run=" + id;

  Kubelet(Shell shell, Chart chart) throws Exception {
    this.shell = shell;
    this.chart = chart;
    shell.docker("network", "create", "--internal", label, network);
    String gateway =
        shell.docker("network", "inspect", "--format={{(index .IPAM.Config 0).Gateway}}", network);
    cluster =
        new MockCluster(chart.one(Role.class, "demo-controller"), InetAddress.ofLiteral(gateway));
  }

  /** Starts a pod from a template, and lists it in the cluster. */
  Pod start(String template, String name) throws Exception {
    Pod pod =
        new PodBuilder(chart.pods().get(template))
            .editMetadata()
            .withName(name)
            .withNamespace("sky")
            .endMetadata()
            .build();
    for (Container container : pod.getSpec().getContainers()) {
      boolean first = container.equals(pod.getSpec().getContainers().getFirst());
      List<String> line =
          new ArrayList<>(
              List.of(
                  "run",
                  "--detach",
                  label,
                  "--name=" + container(name) + (first ? "" : "-" + container.getName())));
      line.addAll(first ? networkOf(pod) : List.of("--network=container:" + container(name)));
      line.addAll(security(pod, container));
      for (VolumeMount mount : container.getVolumeMounts()) {
        line.add(mount(pod, mount));
      }
      Map<String, String> environment = environment(pod, container);
      environment.forEach((key, value) -> line.add("--env=" + key + "=" + value));
      assertThat(container.getCommand()).isEmpty();
      line.add(container.getImage());
      container
          .getArgs()
          .forEach(
              argument ->
                  line.add(
                      Pattern.compile("\\$\\$|\\$\\((\\w+)\\)")
                          .matcher(argument)
                          .replaceAll(
                              found ->
                                  Matcher.quoteReplacement(
                                      found.group(1) == null
                                          ? "$"
                                          : environment.get(found.group(1))))));
      shell.docker(line.toArray(String[]::new));
    }
    return cluster.client.pods().resource(pod).create();
  }

  /** Waits until the pod's probes pass. */
  void awaitProbes(Pod pod) throws Exception {
    Container container = pod.getSpec().getContainers().getFirst();
    for (Probe probe : List.of(container.getStartupProbe(), container.getLivenessProbe())) {
      HTTPGetAction get = probe.getHttpGet();
      String url = "http://" + address(pod, get.getPort().getStrVal()) + get.getPath();
      Fixtures.await(
          url,
          () -> {
            try {
              return !Fixtures.fetch(url).isEmpty();
            } catch (IOException e) {
              assertThat(isRunning(pod.getMetadata().getName()))
                  .as(logs(pod.getMetadata().getName()))
                  .isTrue();
              return false;
            }
          });
    }
  }

  /** The address of a pod's port, as a port-forward would reach it. */
  String address(Pod pod, String port) throws Exception {
    return shell.docker(
            "inspect",
            "--format={{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}",
            container(pod.getMetadata().getName()))
        + ":"
        + portOf(pod, port);
  }

  String container(String pod) {
    return network + "-" + pod;
  }

  boolean isRunning(String pod) throws Exception {
    return shell.docker("inspect", "--format={{.State.Running}}", container(pod)).equals("true");
  }

  String logs(String pod) throws Exception {
    Shell.Job logs = shell.start("docker", "logs", container(pod));
    return logs.ok() + logs.err();
  }

  String secret(String name, String key) {
    return new String(
        Base64.getDecoder().decode(chart.one(Secret.class, name).getData().get(key)),
        StandardCharsets.UTF_8);
  }

  void stop() {
    Docker.removeRun(id);
    cluster.close();
  }

  private static int portOf(Pod pod, String name) {
    return pod.getSpec().getContainers().getFirst().getPorts().stream()
        .filter(port -> port.getName().equals(name))
        .findFirst()
        .orElseThrow()
        .getContainerPort();
  }

  /** A Service is a name for the pods that it selects. That cannot map one port to another. */
  private List<String> networkOf(Pod pod) {
    List<String> options =
        new ArrayList<>(
            List.of("--network=" + network, "--hostname=" + pod.getMetadata().getName()));
    for (Service service : chart.all(Service.class)) {
      if (pod.getMetadata()
          .getLabels()
          .entrySet()
          .containsAll(service.getSpec().getSelector().entrySet())) {
        options.add("--network-alias=" + service.getMetadata().getName());
        assertThat(service.getSpec().getPorts())
            .allMatch(port -> port.getPort() == portOf(pod, port.getTargetPort().getStrVal()));
      }
    }
    return options;
  }

  private static List<String> security(Pod pod, Container container) {
    SecurityContext own =
        Objects.requireNonNullElseGet(container.getSecurityContext(), SecurityContext::new);
    var shared = pod.getSpec().getSecurityContext();
    List<String> options = new ArrayList<>();
    options.add(
        "--user="
            + Objects.requireNonNullElse(own.getRunAsUser(), shared.getRunAsUser())
            + ":"
            + shared.getRunAsGroup());
    options.add("--read-only=" + Boolean.TRUE.equals(own.getReadOnlyRootFilesystem()));
    options.add(
        "--security-opt=no-new-privileges="
            + Boolean.FALSE.equals(own.getAllowPrivilegeEscalation()));
    if (own.getCapabilities() != null) {
      own.getCapabilities().getDrop().forEach(name -> options.add("--cap-drop=" + name));
      own.getCapabilities().getAdd().forEach(name -> options.add("--cap-add=" + name));
    }
    if (container.getResources() != null
        && container.getResources().getLimits().containsKey("memory")) {
      options.add(
          "--memory="
              + container
                  .getResources()
                  .getLimits()
                  .get("memory")
                  .getNumericalAmount()
                  .longValue());
    }
    return options;
  }

  private String mount(Pod pod, VolumeMount mount) throws IOException {
    Volume volume =
        pod.getSpec().getVolumes().stream()
            .filter(each -> each.getName().equals(mount.getName()))
            .findFirst()
            .orElseThrow();
    Path source =
        volume.getEmptyDir() != null
            ? emptyDir()
            : volume.getHostPath() != null
                ? Path.of(volume.getHostPath().getPath())
                : files(volume);
    return "--volume="
        + source
        + ":"
        + mount.getMountPath()
        + (Boolean.TRUE.equals(mount.getReadOnly()) ? ":ro" : "");
  }

  private Path emptyDir() throws IOException {
    return Files.setPosixFilePermissions(
        Files.createTempDirectory(shell.folder, "empty"),
        PosixFilePermissions.fromString("rwxrwxrwx"));
  }

  private Path files(Volume volume) throws IOException {
    ConfigMap map = chart.one(ConfigMap.class, volume.getConfigMap().getName());
    Map<String, byte[]> contents = new HashMap<>();
    map.getData().forEach((key, text) -> contents.put(key, text.getBytes(StandardCharsets.UTF_8)));
    map.getBinaryData().forEach((key, text) -> contents.put(key, Base64.getDecoder().decode(text)));
    Map<String, String> paths = new HashMap<>();
    volume.getConfigMap().getItems().forEach(item -> paths.put(item.getKey(), item.getPath()));
    Path folder = shell.folder.resolve(map.getMetadata().getName());
    for (String key : paths.isEmpty() ? contents.keySet() : paths.keySet()) {
      Path file = folder.resolve(paths.getOrDefault(key, key));
      Files.createDirectories(file.getParent());
      Files.write(file, contents.get(key));
    }
    return folder;
  }

  private Map<String, String> environment(Pod pod, Container container) {
    Map<String, String> values = new HashMap<>();
    Map<String, String> fields =
        Map.of("metadata.name", pod.getMetadata().getName(), "metadata.namespace", "sky");
    for (EnvVar variable : container.getEnv()) {
      var from = variable.getValueFrom();
      values.put(
          variable.getName(),
          from == null
              ? variable.getValue()
              : from.getFieldRef() != null
                  ? fields.get(from.getFieldRef().getFieldPath())
                  : secret(from.getSecretKeyRef().getName(), from.getSecretKeyRef().getKey()));
    }
    // In place of the service account's files.
    if (pod.getSpec().getServiceAccountName() != null) {
      values.put("KUBERNETES_MASTER", cluster.url);
      values.put("KUBERNETES_AUTH_TOKEN", MockCluster.CONTROLLER_TOKEN);
    }
    return values;
  }
}
