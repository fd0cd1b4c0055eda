package io.skymesh.net.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoop;
import io.skymesh.net.socket.Sockets;
import io.skymesh.net.tcp.TcpLoops;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainPageTest {
  private final EventLoop loop = TcpLoops.open("test");
  private final PlainPage page = new PlainPage();

  @AfterEach
  void close() {
    Sockets.close(loop);
  }

  @Test
  void itHasTheLinesThatMicrometerWrites() {
    MicrometerPage reference = new MicrometerPage();
    Random random = new Random(1);
    double[] values = {0, 3, -2, 0.1, 1e-9, 9_999_999, 1e7, 1e19, Double.NaN};
    for (int i = 0; i < 60; i++) {
      boolean counter = i % 2 == 0;
      double value = values[random.nextInt(values.length)];
      List<String> labels = i < 2 ? List.of() : List.of("node", "a \"\\\né" + i, "reason", "x");
      Meter meter =
          new Meter(
              "some.name" + (i < 2 ? i : 2 + i % 4),
              "Its help",
              counter,
              labels,
              () -> counter && !(value >= 0) ? 1 : value);
      page.add(meter);
      reference.add(meter);
    }
    assertThat(page.render().lines().toList())
        .hasSize(60 + 2 * 6)
        .containsExactlyInAnyOrderElementsOf(
            reference.get(Map.of()).join().body().lines().toList());
  }

  private String ask(String request) throws IOException {
    URI url =
        URI.create(
            new PlainPageServer(loop, Sockets.parse("127.0.0.1:0"), page).url(Sockets.LOOPBACK));
    try (Socket socket = new Socket(url.getHost(), url.getPort())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET /metrics?a=b HTTP/1.1,200",
    "GET /healthz HTTP/1.0,200",
    "GET /other HTTP/1.1,404",
    "POST /metrics HTTP/1.1,405",
    "hello,400",
    "'',400"
  })
  void itAnswersAndCloses(String line, int status) throws IOException {
    assertThat(ask(line + "\r\n\r\n")).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void prometheusKeepsItsConnection() throws IOException {
    page.add(new Meter("a", "é", false, List.of(), () -> 1));
    String scrape = "GET /metrics HTTP/1.1\r\nX-Prometheus-Scrape-Timeout-Seconds: 10\r\n\r\n";
    assertThat(ask(scrape + scrape + "GET /healthz HTTP/1.1\r\n\r\n"))
        .containsSubsequence(
            "content-length: 33\r\n\r\n", "a 1.0\n", "a 1.0\n", "connection: close", "true");
  }

  @Test
  void anEndlessRequestIsRefused() throws IOException {
    assertThat(ask("G".repeat(8_193))).contains("too long");
  }
}
