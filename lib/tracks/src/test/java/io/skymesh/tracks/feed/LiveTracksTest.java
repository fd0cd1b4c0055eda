package io.skymesh.tracks.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.input.InputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveTracksTest {
  static final String FILE =
      """
      id,time,lat,lon,alt_m,heading_deg,pitch_deg,roll_deg,reported_as,last
      n1,0.5,1,2,300,90,1.5,-20,ABC,0
      n2,1,5,5,5,0,0,0,DEF,0
      n1,10,1,2.01,310,90,1.5,-20,ABC,1
      n1,20,3,4,0,0,0,0,XYZ,0
      n1,21,3,4,0,0,0,0,XYZ,1
      """;
  private static final Segment FIRST =
      new Segment(
          Nanos.SECOND / 2,
          10 * Nanos.SECOND,
          new GeoPoint(1, 2, 300),
          new GeoPoint(1, 2.01, 310),
          new Attitude.Angles(90, 1.5, -20));

  static Map<String, List<Segment>> read(byte[] bytes, long untilNs) {
    return LiveTracks.read(InputFile.of("t.csv", bytes), List.of("n1", "n2"), untilNs).segments();
  }

  @Test
  void aRowStartsASegmentUnlessItIsTheLastOfAFlight() {
    assertThat(read(FILE.getBytes(UTF_8), Nanos.NEVER).get("n1"))
        .extracting(Segment::startNs)
        .containsExactly(Nanos.SECOND / 2, 20 * Nanos.SECOND);
    assertThat(read(FILE.getBytes(UTF_8), 20 * Nanos.SECOND))
        .isEqualTo(Map.of("n1", List.of(FIRST)));
    assertThat(FILE)
        .contains(
            LiveTracks.row("n1", "ABC", FIRST, false), LiveTracks.row("n1", "ABC", FIRST, true));
  }

  @Test
  void aDecimalCommaIsNotTakenForASeparatorOfThousands() {
    String file = FILE.replace("n1,21,", "n1,21.125,");

    assertThat(read(file.replace(',', ';').replace('.', ',').getBytes(UTF_8), Nanos.NEVER))
        .isEqualTo(read(file.getBytes(UTF_8), Nanos.NEVER));
  }

  @Test
  void aJumpOfOneNanosecondIsKeptThroughoutTheLongestRun() {
    Random random = new Random(5);
    for (int i = 0; i < 300; i++) {
      long atNs = random.nextLong(720 * 3_600_000L) * Nanos.MILLISECOND;
      Segment jump = new Segment(atNs, atNs + 1, FIRST.from(), FIRST.to(), FIRST.angles());
      String rows =
          LiveTracks.row("n1", "=a,b", jump, false) + LiveTracks.row("n1", "", jump, true);

      assertThat(read((LiveTracks.HEADER + "\n" + rows).getBytes(UTF_8), Nanos.NEVER).get("n1"))
          .containsExactly(jump);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          alt_m     | alt       | whose header is
          n1,10,    | n1,0.5,   | the time is not after
          n1,0.5,   | n1,-1,    | is not within a run
          ABC,1     | ABC       | expected 10 cells
          n1,20,3,  | n1,20,93, | lat 93.0 is not between
          300,90,1.5 | 300,90,150 | the pitch 150.0 is not between
          """)
  void aDamagedFileIsRefused(String good, String bad, String cause) {
    assertThatThrownBy(() -> read(FILE.replace(good, bad).getBytes(UTF_8), Nanos.NEVER))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("t.csv:")
        .hasMessageContaining(cause);
  }

  @Test
  void aFileThatACrashHasCutKeepsItsWholeRows() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    GZIPOutputStream gzip = new GZIPOutputStream(bytes, true);
    gzip.write(FILE.substring(0, FILE.length() - 9).getBytes(UTF_8));
    gzip.flush();

    LiveTracks tracks =
        LiveTracks.read(InputFile.of("t.csv.gz", bytes.toByteArray()), List.of("n1"), Nanos.NEVER);

    assertThat(tracks.segments()).isEqualTo(Map.of("n1", List.of(FIRST)));
    assertThat(tracks.isCutShort()).isTrue();
    assertThat(tracks.otherIds()).containsExactly("n2");
  }
}
