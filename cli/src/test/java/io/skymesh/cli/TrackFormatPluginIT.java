package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.report.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Adds track formats from an outside jar. The first is the example in the manual. */
class TrackFormatPluginIT {
  private static final String PAGE = "reference/plugins/track-format.md";

  /** After a magic number, each record has whole seconds as an int, and three doubles. */
  private static final String BINARY_FORMAT =
      """
      package example;

      import io.skymesh.api.config.Settings;
      import io.skymesh.api.tracks.*;
      import io.skymesh.core.geo.GeoPoint;
      import java.io.IOException;
      import java.nio.ByteBuffer;

      public final class PackedFormat implements TrackFormat {
        public String name() { return "packed"; }
        public boolean isBinary() { return true; }
        public boolean recognises(TrackFile file) {
          byte[] head = file.headBytes();
          return head.length >= 4 && ByteBuffer.wrap(head).getInt() == 0x7f00abcd;
        }
        public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
          ByteBuffer in = ByteBuffer.wrap(file.bytes().readAllBytes()).position(4);
          while (in.hasRemaining()) {
            sink.track("p", TrackKind.FEED).add(
                in.getInt() * 1_000_000_000L,
                new GeoPoint(in.getDouble(), in.getDouble(), in.getDouble()));
          }
        }
      }
      """;

  @TempDir static Path folder;
  private static OutsideJar jar;
  private static String log;

  @BeforeAll
  static void buildJar() throws IOException {
    log = OutsideJar.blocks(PAGE, "text").getFirst();
    Files.writeString(folder.resolve("flight.log"), log);
    jar =
        new OutsideJar(folder)
            .plugin(TrackFormat.class, OutsideJar.blocks(PAGE, "java").getFirst())
            .plugin(TrackFormat.class, BINARY_FORMAT)
            .build();
  }

  private static JsonNode tracks(String arguments) throws Exception {
    return new ObjectMapper().readTree(jar.skymesh(("tracks --json " + arguments).split(" ")).ok());
  }

  private static byte[] packed(int reports, double lonDeg) {
    ByteBuffer bytes = ByteBuffer.allocate(4 + reports * 28).putInt(0x7f00abcd);
    for (int second = 0; second < reports; second++) {
      bytes.putInt(second).putDouble(second / 1e4).putDouble(lonDeg).putDouble(900);
    }
    return bytes.array();
  }

  /** The log also has the header of a table, so the general table reader would take it. */
  @Test
  void theFormatIsRecognisedBeforeAnyTableAndTakesItsSettingAsAFlag() throws Exception {
    JsonNode answer = tracks("flight.log --launch-alt 500m --at 90");
    assertThat(answer.path("format").asText()).isEqualTo("sonde");
    assertThat(answer.path("id").asText()).isEqualTo("S123");
    // At 90 s the balloon is halfway between the second row and the third.
    assertThat(answer.path("lat").asDouble()).isCloseTo(48.015, within(1e-6));
    assertThat(answer.path("lon").asDouble()).isCloseTo(11, within(1e-6));
    assertThat(answer.path("altM").asDouble()).isCloseTo(500 + 500, within(0.01));
  }

  @Test
  void aNamedFormatSharesUnpackingCleaningAndFilters() throws Exception {
    String rows = log.substring(log.indexOf('\n') + 1) + "30 48.005 11.0 100\nbroken\n";
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("bare.gz")))) {
      out.write(rows.getBytes(StandardCharsets.UTF_16));
    }
    JsonNode answer = tracks("bare.gz --format sonde --min-alt 50m --prefix x- --at 30");
    assertThat(answer.path("id").asText()).isEqualTo("x-bare");
    assertThat(answer.path("points").asInt()).isEqualTo(3);
    assertThat(answer.path("altM").asDouble()).isEqualTo(100);
    assertThat(answer.path("notes").toString())
        .contains("bare.gz:6: expected time, lat, lon and height");
  }

  @Test
  void aScenarioFliesTheFormatWithItsSetting() throws Exception {
    // The station is 11 km away. With the launch site 5 km up, the distance is over 11.5 km.
    String scenario = OutsideJar.blocks(PAGE, "yaml").getFirst();
    String[] start = {"duration=10s", "radios.air.range=11.5km"};
    Report low = jar.run(scenario, "sim", start);
    assertThat(low.packets().delivered()).isEqualTo(low.packets().sent()).isPositive();
    Report high = jar.run(scenario.replace("500m", "5km"), "sim", start);
    assertThat(high.packets().delivered()).isZero();
  }

  @Test
  void topologyChecksTheSetting() throws Exception {
    OutsideJar.Result result = jar.skymesh("topology", "flight.log", "--launch-alt", "9km");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("--launch-alt: '9km' is not between 0m and 5km");
  }

  @Test
  void aBinaryFormatReadsItsFileFromTheFirstByte() throws Exception {
    Files.write(folder.resolve("long.bin"), packed(50_000, 7));
    JsonNode answer = tracks("long.bin --at 49999");
    assertThat(answer.path("points").asInt()).isEqualTo(50_000);
    assertThat(answer.path("lat").asDouble()).isCloseTo(4.9999, within(1e-9));
  }

  @Test
  void anImpossiblePositionIsRefusedAndAnExceptionNamesTheFormat() throws Exception {
    Files.write(folder.resolve("nan.bin"), packed(2, Double.NaN));
    assertThat(jar.skymesh("tracks", "nan.bin").err())
        .contains("nan.bin: lon NaN is not between -180 and 360");
    Files.write(folder.resolve("cut.bin"), Arrays.copyOf(packed(2, 7), 40));
    assertThat(jar.skymesh("tracks", "cut.bin").err())
        .contains("cut.bin: the track format 'packed' failed")
        .hasLineCount(1);
  }
}
