package io.skymesh.controller.tracks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainTracksTest {
  private static final String HEADER = "id,time,lat,lon,alt_m\n";
  private static final String CLEAN =
      HEADER + "é,2020-01-01T00:00:00Z,1.5,2,300\né,2020-01-01T00:00:10.25Z,1.6,2,400\n";

  @TempDir Path folder;

  private List<Track> read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  private List<Track> read(byte[] bytes) throws IOException {
    return PlainTracks.read(Files.write(folder.resolve("t.csv"), bytes));
  }

  private static List<String> spans(Track track) {
    return track.segments(0, Long.MAX_VALUE).stream()
        .map(s -> s.startNs() / 1e9 + "-" + s.endNs() / 1e9 + "@" + s.from().latDeg())
        .toList();
  }

  @Test
  void sortsRowsAndKeepsTheLastOfARepeatedTime() throws IOException {
    List<Track> tracks =
        read(
            HEADER
                + "b,1030,5,0,0\n"
                + "a,1020,3,0,0\n"
                + "a,1000,1,0,0\n"
                + "b,1005,4,0,0\n"
                + "a,1000,2,0,0\n"
                + "c,1007,6,0,0\n");
    assertThat(tracks).extracting(Track::id).containsExactly("a", "b", "c");
    assertThat(tracks)
        .extracting(PlainTracksTest::spans)
        .containsExactly(List.of("0.0-20.0@2.0"), List.of("5.0-30.0@4.0"), List.of());
  }

  @Test
  void isAbsentOnlyDuringAGapOfOverTwoMinutes() throws IOException {
    assertThat(
            spans(
                read(HEADER + "a,0,1,0,0\na,120,2,0,0\na,240.001,3,0,0\na,250,4,0,0\n").getFirst()))
        .containsExactly("0.0-120.0@1.0", "240.001-250.0@3.0");
  }

  @Test
  void aFileOfOneInstantStandsStill() throws IOException {
    Trajectory trajectory = new Trajectory();
    trajectory.append(
        read(HEADER + "a,77,1,2,3\nb,77,4,5,6\n").getLast().segments(0, Nanos.SECOND));
    assertThat(trajectory.fixAt(10_000 * Nanos.MINUTE)).isEqualTo(new GeoPoint(4, 5, 6).fix());
  }

  @Test
  void readsTheSameHoweverItWasSaved() throws IOException {
    List<Track> clean = read(CLEAN);
    assertThat(clean)
        .containsExactly(
            new Track(
                "é",
                List.of(
                    List.of(
                        new Waypoint(0, new GeoPoint(1.5, 2, 300)),
                        new Waypoint(10_250_000_000L, new GeoPoint(1.6, 2, 400))))));
    for (String charset :
        List.of("UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(read(CLEAN.getBytes(charset))).as(charset).isEqualTo(clean);
    }
    for (String text :
        List.of(
            "\uFEFF" + CLEAN,
            CLEAN.replace("\n", "\r\n\r\n"),
            CLEAN.replace(",", " ; "),
            CLEAN.replace(',', '\t'),
            CLEAN.replace("lat", "LAT") + ",,,,\n",
            CLEAN.replace("T00:00:00Z", "T01:00:00+01:00"),
            CLEAN.replace("Z", "").replace('T', ' '))) {
      assertThat(read(text)).as(text).isEqualTo(clean);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "alt_m|alt|1: the header has no column 'alt_m'",
        "1.6|91|3: lat 91 is not between",
        "1.6|1,6|3: expected 5 fields, but found 6",
        "400|NaN|3: alt_m 'NaN' is not a number",
        "2020-01-01T00:00:00Z|03/04/2020|2: time '03/04/2020'",
        "2020-01-01T00:00:00Z|1577836800000|2: time '1577836800000' is not between"
      })
  void aFaultGivesItsLine(String good, String bad, String message) {
    assertThatThrownBy(() -> read(CLEAN.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("t.csv:" + message);
  }

  @Test
  void damagedTextIsReadOrRefusedWithItsFile() throws IOException {
    Random random = new Random(11);
    for (int i = 0; i < 2_000; i++) {
      byte[] bytes = CLEAN.getBytes(StandardCharsets.UTF_8);
      bytes[random.nextInt(bytes.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : "\",\n-e".charAt(random.nextInt(5)));
      try {
        assertThat(read(bytes)).isNotEmpty();
      } catch (BadInputException e) {
        assertThat(e.getMessage()).contains("t.csv:");
      }
    }
  }
}
