package io.skymesh.tracks.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fuzz target of the feeds' decoders and of the saved tracks. The property {@code fuzz.case}
 * names the format. The test runs it on damaged samples, and {@code bench/fuzz} under Jazzer.
 */
public class FeedFuzzTest {
  private static final String FORMAT = System.getProperty("fuzz.case", "sbs");

  public static void fuzzerTestOneInput(byte[] bytes) {
    check(bytes, FORMAT);
  }

  /** No decoder may throw, or give what a run cannot use. Returns how much has been decoded. */
  private static int check(byte[] bytes, String format) {
    Collected sink = new Collected();
    switch (format) {
      case "sbs" -> split(bytes, sink, new SbsDecoder(sink)::decode);
      case "stream" ->
          split(
              bytes,
              sink,
              line -> sink.onReport(PositionLineDecoder.decode(line, FlatFrame.DEFAULT)));
      case "readsb" -> ReadsbDecoder.decode(bytes, sink);
      case "mavlink" -> new MavlinkDecoder(sink).decode(bytes, "sender", 0);
      default -> {
        return checkSaved(bytes);
      }
    }
    for (FeedReport report : sink.reports) {
      GeoPoint point = report.point();
      assertThat(point == null || Double.isFinite(point.latDeg() + point.lonDeg())).isTrue();
    }
    assertThat(sink.malformed).allMatch(cause -> !cause.isBlank() && cause.length() < 500);
    return sink.reports.size();
  }

  private static void split(byte[] bytes, FeedSink sink, Consumer<String> reader) {
    LineSplitter splitter = new LineSplitter(SbsDecoder.MAX_LINE_BYTES, sink, reader);
    splitter.add(bytes, bytes.length);
    splitter.endLine();
  }

  private static int checkSaved(byte[] bytes) {
    List<Segment> segments;
    try {
      segments = LiveTracksTest.read(bytes, Nanos.NEVER).getOrDefault("n1", List.of());
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("t.csv");
      return 0;
    }
    long lastNs = 0;
    for (Segment segment : segments) {
      assertThat(segment.startNs()).isBetween(lastNs, segment.endNs() - 1);
      assertThat(segment.from().fix().distanceM(segment.to().fix()) + segment.bankRad()).isFinite();
      lastNs = segment.endNs();
    }
    return segments.size();
  }

  private static byte[] sample(String format) {
    return switch (format) {
      case "sbs" -> TextFeedsTest.SBS.getBytes(UTF_8);
      case "stream" -> TextFeedsTest.LINE.getBytes(UTF_8);
      case "readsb" -> TextFeedsTest.READSB.getBytes(UTF_8);
      case "mavlink" ->
          HexFormat.of()
              .parseHex(
                  MavlinkPackets.POSITION_SIGNED
                      + MavlinkPackets.QUATERNION
                      + MavlinkPackets.POSITION_V1);
      default -> LiveTracksTest.FILE.getBytes(UTF_8);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"sbs", "stream", "readsb", "mavlink", "saved"})
  void damagedInputIsDecodedOrSkipped(String format) {
    byte[] whole = sample(format);
    assertThat(check(whole, format)).isPositive();
    Random random = new Random(8);
    for (int i = 0; i < 2_000; i++) {
      byte[] bytes =
          Arrays.copyOf(
              whole, random.nextInt(4) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        bytes[random.nextInt(bytes.length)] =
            (byte)
                (random.nextBoolean() ? random.nextInt() : "\",\n-e9\0".charAt(random.nextInt(7)));
      }
      check(bytes, format);
    }
  }
}
