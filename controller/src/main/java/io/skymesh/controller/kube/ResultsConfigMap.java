package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.skymesh.controller.store.RunArchive;
import io.skymesh.controller.store.RunStore;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stores results in a ConfigMap when a release has no volume. Each run is one zip file. */
public final class ResultsConfigMap {
  /** A ConfigMap holds at most 1 MiB, and this limit leaves room for its keys. */
  private static final int MAX_BYTES = 1_000_000;

  private final KubernetesClient client;
  private final String name;

  public ResultsConfigMap(KubernetesClient client, ReleaseSettings settings) {
    this.client = client;
    name = settings.name() + "-results";
  }

  /** Unpacks the runs of earlier controllers. */
  public void restore(Path root) {
    for (String archive : read().values()) {
      try {
        RunArchive.unpack(Base64.getDecoder().decode(archive), root);
      } catch (IOException e) {
        throw new RunFailedException("cannot unpack the ConfigMap " + name, e);
      }
    }
  }

  /** Saves the store's runs, as far as they fit. */
  public synchronized void save(RunStore store) {
    // In a merge patch, null removes a key.
    Map<String, @Nullable String> changes = new HashMap<>();
    read().keySet().forEach(key -> changes.put(key, null));
    try {
      RunArchive.packAll(store, MAX_BYTES)
          .forEach(
              (id, archive) ->
                  changes.put(id + ".zip", Base64.getEncoder().encodeToString(archive)));
    } catch (IOException e) {
      throw new RunFailedException("cannot pack the results", e);
    }
    String patch = Json.pretty(Map.of("binaryData", changes));
    KubeRequest.call(
        "save the results in the ConfigMap " + name,
        () ->
            client.configMaps().withName(name).patch(PatchContext.of(PatchType.JSON_MERGE), patch));
  }

  private Map<String, String> read() {
    ConfigMap map =
        KubeRequest.call(
            "read the ConfigMap " + name, () -> client.configMaps().withName(name).get());
    return map == null || map.getBinaryData() == null ? Map.of() : map.getBinaryData();
  }
}
