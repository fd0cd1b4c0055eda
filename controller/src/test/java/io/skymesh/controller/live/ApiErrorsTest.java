package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.core.Json;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiErrorsTest {
  @Test
  void everyErrorAnswerHasAnError(@TempDir Path folder) throws IOException {
    String post = "POST /faults HTTP/1.1\r\n";
    List<Map.Entry<String, Integer>> requests =
        List.of(
            Map.entry(post + "content-length: 16385\r\n\r\n" + "x".repeat(16_385), 413),
            Map.entry(post + "content-length: 5000000\r\n\r\n" + "x".repeat(5_000_000), 413),
            Map.entry(post + "content-length: 20000\r\nexpect: 100-continue\r\n\r\n", 413),
            Map.entry(
                post
                    + "transfer-encoding: chunked\r\n\r\n5000\r\n"
                    + "x".repeat(0x5000)
                    + "\r\n0\r\n\r\n",
                413),
            Map.entry(post + "content-length: 1\r\nexpect: more\r\n\r\n", 417),
            Map.entry(post + "content-length: many\r\n\r\n", 400),
            Map.entry("GET /%zz HTTP/1.1\r\n\r\n", 400),
            Map.entry("GET /why?a=%zz HTTP/1.1\r\n\r\n", 400),
            Map.entry("PUT /files/%zz HTTP/1.1\r\n\r\n", 400),
            Map.entry("GET /" + "x".repeat(5_000) + " HTTP/1.1\r\n\r\n", 400),
            Map.entry("GET /outcome?revision=-1 HTTP/1.1\r\n\r\n", 400),
            Map.entry("GET /nothing HTTP/1.1\r\n\r\n", 404),
            Map.entry("DELETE /status HTTP/1.1\r\n\r\n", 405),
            Map.entry("GET /report HTTP/1.1\r\n\r\n", 409));
    InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try (ControllerServer server =
        new ControllerServer(
            TwoNodeScenario.load(folder),
            1,
            Deployment.inCluster(Token.NONE, Nanos.MINUTE, new Deployment.Pods() {}),
            loopback,
            loopback)) {
      for (Map.Entry<String, Integer> request : requests) {
        String label = request.getKey().substring(0, Math.min(request.getKey().length(), 80));
        String[] answer = ask(server, request.getKey()).split("\r\n\r\n", 2);
        assertThat(answer[0]).as(label).contains(" " + request.getValue() + " ");
        assertThat(
                Json.read(answer[1].getBytes(StandardCharsets.UTF_8), JsonNode.class)
                    .path("error")
                    .asText())
            .as(label)
            .isNotBlank();
      }
    }
  }

  private static String ask(ControllerServer server, String request) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort())) {
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
