package io.skymesh.net.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The fuzz target of a node's HTTP server. {@code bench/fuzz} runs it under Jazzer. */
public class PageFuzzTest {
  public static void fuzzerTestOneInput(byte[] bytes) {
    check(bytes);
  }

  /** A whole head gets an answer, and the same in whatever pieces it comes. */
  private static String check(byte[] bytes) {
    String answer = answer(bytes, bytes.length);
    assertThat(answer(bytes, 3)).isEqualTo(answer);
    assertThat(answer.startsWith("HTTP/1.1 "))
        .isEqualTo(new String(bytes, StandardCharsets.ISO_8859_1).contains("\r\n\r\n"));
    return answer;
  }

  private static String answer(byte[] bytes, int piece) {
    PageExchange exchange = new PageExchange(new PlainPage());
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < bytes.length; at += piece) {
      exchange.add(ByteBuffer.wrap(bytes, at, Math.min(piece, bytes.length - at)));
      for (byte[] out = exchange.nextAnswer(false); out != null; out = exchange.nextAnswer(false)) {
        text.append(new String(out, StandardCharsets.UTF_8));
      }
    }
    return text.toString();
  }

  @Test
  void everyDamagedRequestIsAnswered() {
    Random random = new Random(10);
    Set<String> statuses = new HashSet<>();
    for (int i = 0; i < 500; i++) {
      byte[] bytes = "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(StandardCharsets.US_ASCII);
      bytes[random.nextInt(bytes.length - 4)] = (byte) random.nextInt();
      statuses.add(check(bytes).substring(9, 12));
    }
    assertThat(statuses).containsExactlyInAnyOrder("200", "400", "404", "405");
  }
}
