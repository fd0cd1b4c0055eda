package io.skymesh.tracks.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.recording.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fuzz target of the track readers. The property {@code fuzz.case} names the format; without
 * one it is recognised. The test runs it on damaged seeds, and {@code bench/fuzz} under Jazzer.
 */
public class TracksFuzzTest {
  private static final Path SEEDS =
      Path.of(System.getProperty("skymesh.root", "."), "lib/tracks/src/test/resources/seeds");
  private static final String FORMAT = System.getProperty("fuzz.case", "any");

  public static void fuzzerTestOneInput(byte[] bytes) {
    check(bytes, FORMAT);
  }

  /**
   * Input that is not refused must give tracks that a run can use. Returns whether the input was
   * accepted.
   */
  private static boolean check(byte[] bytes, String format) {
    List<String> options =
        new ArrayList<>(bytes.length % 2 == 0 ? List.of() : List.of("reckon 2min", "speed 9m/s"));
    if (!format.equals("any")) {
      options.add("format " + format);
    }
    Recording recording;
    try {
      recording = TrackFixtures.read(bytes, options.toArray(String[]::new));
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("t.txt:");
      return false;
    }
    for (Track track : recording.tracks()) {
      assertThat(Track.idFault(track.id())).isNull();
      long lastNs = -1;
      for (Waypoint waypoint : track.flights().stream().flatMap(List::stream).toList()) {
        GeoPoint point = waypoint.point();
        if (waypoint.timeNs() <= lastNs
            || !(Math.abs(point.latDeg()) <= 90
                && Math.abs(point.lonDeg()) <= 360
                && Math.abs(point.altM()) <= Track.MAX_ALT_M)) {
          throw new AssertionError(waypoint + " after " + lastNs);
        }
        lastNs = waypoint.timeNs();
      }
    }
    return true;
  }

  static Stream<String> seeds() {
    return Stream.of(SEEDS.toFile().list()).sorted();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void damagedFilesAreReadOrRefusedByName(String format) throws IOException {
    byte[] whole = Files.readAllBytes(SEEDS.resolve(format));
    assertThat(check(whole, "any")).isTrue();
    Random random = new Random(8);
    for (int i = 0; i < 150; i++) {
      byte[] bytes =
          Arrays.copyOf(
              whole, random.nextInt(4) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      bytes[random.nextInt(bytes.length)] =
          (byte) (random.nextBoolean() ? random.nextInt() : "\",\n-e9".charAt(random.nextInt(6)));
      check(bytes, i % 2 == 0 ? "any" : format);
    }
  }
}
