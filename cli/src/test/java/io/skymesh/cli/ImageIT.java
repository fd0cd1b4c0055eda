package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code skymesh image}, judged by the JVM in the image and by a real registry. */
class ImageIT {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void needsAnEngine() throws Exception {
    Fixtures.requireRuntime("docker");
  }

  @Test
  void theNodesCacheHasClassesButNoMachineCode() throws Exception {
    String image = shell.skymesh("image").ok().lines().findFirst().orElseThrow();
    // These options come last, so the JVM would load any code that the cache had.
    String log =
        shell.docker(
            "run",
            "--rm",
            "--network=none",
            "--env=_JAVA_OPTIONS=-XX:AOTMode=on -XX:+AOTAdapterCaching -XX:+AOTStubCaching"
                + " -Xlog:aot+codecache+init,class+load",
            "--entrypoint=/opt/skymesh/java/bin/java",
            image,
            "@/opt/skymesh/node.options",
            "-XX:AOTCache=/opt/skymesh/node.aot",
            "--version");
    assertThat(log.lines().filter(line -> line.contains("codecache")))
        .singleElement()
        .asString()
        .endsWith("AOT Code Cache is empty");
    assertThat(log).contains("io.skymesh.node.NodeMain source: shared objects file");
  }

  @Test
  void pushSaysWhenTheRegistryIsDownAndThenUploadsBothTagsOfBothImages() throws Exception {
    Fixtures.requireTool("docker-registry");
    String host = "127.0.0.1:" + freePort();
    Shell.Job early = shell.skymesh("image", "--push", host + "/team");
    assertThat(early.status()).isOne();
    assertThat(early.out()).isEmpty();
    assertThat(early.err()).contains("cannot push " + host + "/team/skymesh-node:");

    Files.writeString(
        shell.folder.resolve("registry.yml"),
        "{version: 0.1, storage: {inmemory: {}}, http: {addr: '" + host + "'}}");
    shell.start("docker-registry", "serve", "registry.yml").until("listening on");
    List<String> names = shell.skymesh("image", "--push", host + "/team").ok().lines().toList();

    String tag = names.getFirst().replaceAll(".*:", "");
    assertThat(names)
        .containsExactly(host + "/team/skymesh-node:" + tag, host + "/team/skymesh-server:" + tag);
    for (String image : List.of("skymesh-node", "skymesh-server")) {
      String listed = Fixtures.fetch("http://" + host + "/v2/team/" + image + "/tags/list");
      assertThat(Json.read(listed.getBytes(StandardCharsets.UTF_8), JsonNode.class).get("tags"))
          .map(JsonNode::asText)
          .containsExactlyInAnyOrder(tag, "latest");
      String name = host + "/team/" + image;
      shell.docker("rmi", name + ":" + tag, name + ":latest");
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
