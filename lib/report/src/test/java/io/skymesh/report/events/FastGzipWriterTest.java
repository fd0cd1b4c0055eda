package io.skymesh.report.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class FastGzipWriterTest {
  private static final int MAX_BYTES = 80_000;

  /** Random bytes and commas, with repeats of every length from every distance. */
  private static byte[] text(Random random) {
    byte[] text = new byte[random.nextInt(random.nextBoolean() ? 20 : MAX_BYTES + 1)];
    random.nextBytes(text);
    for (int at = 0; at < text.length; at += 1 + random.nextInt(10)) {
      text[at] = ',';
    }
    int gap = 1 << random.nextInt(1, 20);
    for (int at = 1; at < text.length; at += random.nextInt(gap)) {

      int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(17)));
      for (int left = random.nextInt(1 << random.nextInt(11));
          left > 0 && at < text.length;
          left--, at++) {
        text[at] = text[at - distance];
      }
    }
    return text;
  }

  @Test
  void theJdkInflatesWhateverWasWritten() throws IOException {
    Random random = new Random(8);
    for (int round = 0; round < 300; round++) {
      ByteArrayOutputStream plain = new ByteArrayOutputStream();
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      try (FastGzipWriter writer = new FastGzipWriter(file, MAX_BYTES)) {
        for (int part = random.nextInt(4); part > 0; part--) {
          byte[] text = text(random);
          writer.write(text, text.length);
          plain.write(text);
        }
      }
      assertThat(new GZIPInputStream(new ByteArrayInputStream(file.toByteArray())).readAllBytes())
          .isEqualTo(plain.toByteArray());
    }
  }

  @Test
  void repeatedTextShrinks() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (FastGzipWriter writer = new FastGzipWriter(file, MAX_BYTES)) {
      writer.write("0,".repeat(MAX_BYTES / 2).getBytes(StandardCharsets.UTF_8), MAX_BYTES);
    }
    assertThat(file.size()).isLessThan(MAX_BYTES / 50);
  }
}
