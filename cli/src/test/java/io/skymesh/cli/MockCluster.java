package io.skymesh.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import io.skymesh.core.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * fabric8's mock API server. It also has a StatefulSet's {@code scale}, and allows the controller
 * only what the chart's Role does.
 */
final class MockCluster implements AutoCloseable {
  static final String CONTROLLER_TOKEN = "the-controller";

  private static final Pattern PATH =
      Pattern.compile(
          "/(?:api|apis/([^/]+))/v1/namespaces/sky/(\\w+)(?:/([^/?]+))?(/\\w+)?(\\?.*)?");

  /** What the Role had to allow, or refused. */
  final Set<String> requests = ConcurrentHashMap.newKeySet();

  final CompletableFuture<Integer> replicas = new CompletableFuture<>();
  final KubernetesClient client;
  final String url;

  private final KubernetesMockServer server;

  MockCluster(Role role, InetAddress address) {
    KubernetesCrudDispatcher dispatcher =
        new KubernetesCrudDispatcher() {
          @Override
          public MockResponse dispatch(RecordedRequest request) {
            boolean controller =
                ("Bearer " + CONTROLLER_TOKEN).equals(request.getHeader("Authorization"));
            if (controller && !allows(role, request)) {
              return new MockResponse().setResponseCode(403);
            }
            return request.getPath().endsWith("/scale")
                ? scale(request.getUtf8Body())
                : super.dispatch(request);
          }
        };
    server =
        new KubernetesMockServer(
            new Context(), new MockWebServer(), new HashMap<>(), dispatcher, false);
    server.init(address, 0);
    url = "http://" + address.getHostAddress() + ":" + server.getPort();
    client =
        server.createClient(
            builder ->
                builder.editOrNewConfig().withMasterUrl(url).withNamespace("sky").endConfig());
  }

  private MockResponse scale(String body) {
    try {
      replicas.complete(
          Json.read(body.getBytes(StandardCharsets.UTF_8), JsonNode.class)
              .at("/spec/replicas")
              .asInt());
    } catch (IOException e) {
      replicas.completeExceptionally(e);
    }
    return new MockResponse().setResponseCode(200).setBody(body);
  }

  private boolean allows(Role role, RecordedRequest request) {
    Matcher path = PATH.matcher(request.getPath());
    if (!path.matches()) {
      requests.add("refused " + request.getPath());
      return false;
    }
    String name = path.group(3);
    String resource = path.group(2) + Objects.requireNonNullElse(path.group(4), "");
    String verb =
        switch (request.getMethod()) {
          case "GET" ->
              request.getPath().contains("watch=true") ? "watch" : name == null ? "list" : "get";
          case "PUT" -> "update";
          default -> request.getMethod().toLowerCase(Locale.ROOT);
        };
    boolean allowed =
        role.getRules().stream()
            .anyMatch(
                rule ->
                    rule.getApiGroups().contains(Objects.requireNonNullElse(path.group(1), ""))
                        && rule.getResources().contains(resource)
                        && rule.getVerbs().contains(verb)
                        && (rule.getResourceNames().isEmpty()
                            || rule.getResourceNames().contains(name)));
    requests.add((allowed ? "" : "refused ") + verb + " " + resource);
    return allowed;
  }

  @Override
  public void close() {
    client.close();
    server.destroy();
  }
}
