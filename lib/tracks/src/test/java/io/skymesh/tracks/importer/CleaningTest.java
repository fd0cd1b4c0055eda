package io.skymesh.tracks.importer;

import static io.skymesh.tracks.importer.TrackFixtures.assertAt;
import static io.skymesh.tracks.importer.TrackFixtures.assertFlat;
import static io.skymesh.tracks.importer.TrackFixtures.assertRefused;
import static io.skymesh.tracks.importer.TrackFixtures.at;
import static io.skymesh.tracks.importer.TrackFixtures.read;
import static io.skymesh.tracks.importer.TrackFixtures.spans;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.PlainWriter;
import io.skymesh.tracks.recording.Recording;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CleaningTest {
  private static final String HEADER = "id,time,lat,lon,alt_m\n";

  /** A report every 10 s, northwards at 111 m/s, with some of them a degree to the east. */
  private static Recording flight(int reports, IntPredicate outlier, String... options) {
    return read(
        HEADER
            + IntStream.range(0, reports)
                .mapToObj(
                    i ->
                        "a,"
                            + i * 10
                            + ","
                            + i / 100.0
                            + ","
                            + (outlier.test(i) ? 1 : 0)
                            + ","
                            + i * 100
                            + "\n")
                .collect(Collectors.joining()),
        options);
  }

  @Test
  void sortsRowsAndKeepsTheLastOfARepeatedTime() {
    Recording recording =
        read(
            HEADER
                + "b,1030,5,0,0\n"
                + "a,1020,2,0,0\n"
                + "a,1000,1,0,0\n"
                + "b,1005,5,0,0\n"
                + "a,1000,2,0,0\n"
                + "b,1005,5,0,0\n");
    assertThat(recording.tracks())
        .extracting(TrackFixtures::spans)
        .containsExactly(List.of("0-20"), List.of("5-30"));
    assertAt(recording, "a", "0", 2, 0, 0);
    assertThat(recording.diagnostics().count(ImportDiagnostics.Kind.CONFLICTING)).isOne();
    assertThat(recording.diagnostics().count(ImportDiagnostics.Kind.REPEATED)).isOne();
  }

  @Test
  void theOrderOfRowsChangesNothing() {
    List<String> rows =
        IntStream.range(0, 777)
            .mapToObj(i -> "n" + i % 3 + "," + i + "," + i / 1e4 + ",0," + i)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Track> sorted = read(HEADER + String.join("\n", rows)).tracks();
    Collections.shuffle(rows, new Random(3));
    assertThat(read(HEADER + String.join("\n", rows)).tracks()).isEqualTo(sorted);
  }

  @Test
  void aGapOfOverTwoMinutesEndsAFlight() {
    String text = HEADER + "a,0,1,0,0\na,120,2,0,0\na,240.001,3,0,0\na,250,3,0,0\n";
    assertThat(spans(read(text).find("a"))).containsExactly("0-120", "240-250");
    assertThat(spans(read(text, "gap 3min").find("a"))).containsExactly("0-250");
  }

  @ParameterizedTest
  @CsvSource({"5,0,0", "5,2,2", "5,4,4", "3,1,1", "30,1,1", "30,7,9", "30,28,28"})
  void outliersAreDroppedAndNoOthers(int reports, int first, int last) {
    Recording recording = flight(reports, i -> i >= first && i <= last);
    assertThat(recording.diagnostics().count(ImportDiagnostics.Kind.JUMPS))
        .isEqualTo(last - first + 1);
    assertThat(recording.find("a").flights())
        .singleElement()
        .satisfies(
            flight -> assertThat(flight).allMatch(waypoint -> waypoint.point().lonDeg() == 0));
  }

  @Test
  void aLastingJumpSplitsAFlightAndAFastTrackStaysWhole() {
    assertThat(spans(flight(30, i -> i >= 15).find("a"))).containsExactly("0-140", "150-290");
    Recording orbit =
        read(HEADER + "s,0,0,0,500000\ns,60,0,4,500000\ns,120,0,8,500000\ns,180,0,12,500000\n");
    assertThat(orbit.find("s").flights().getFirst()).hasSize(4);
    assertThat(orbit.diagnostics().count(ImportDiagnostics.Kind.TOO_FAST)).isEqualTo(3);
    assertThat(flight(5, i -> i == 2, "maxSpeed 20000m/s").diagnostics().lines()).isEmpty();
  }

  @Test
  void aWindowCutsLegsAndSetsTimeZero() {
    Recording window = flight(30, _ -> false, "from 25s", "to 1970-01-01T00:01:05Z");
    assertThat(spans(window.find("a"))).containsExactly("0-40");
    assertAt(window, "a", "0", 0.025, 0, 250);
    assertAt(window, "a", "40", 0.065, 0, 650);
    assertThat(spans(window.delayed(-15 * Nanos.SECOND).getFirst())).containsExactly("0-25");
    assertThat(spans(window.delayed(Nanos.MINUTE).getFirst())).containsExactly("60-100");
  }

  @Test
  void filtersByAreaAltitudeCallSignAndSample() {
    assertThat(spans(flight(30, _ -> false, "minAlt 500m", "area -1,-1,0.1,1").find("a")))
        .containsExactly("50-100");
    String snapshot = HEADER + "N123AB,0,1,179,0\nNKS12,0,1,-179,0\nD-EABC,0,1,0,0\nBAW1,0,1,0,0\n";
    assertThat(read(snapshot, "area 0,170,2,-170").tracks())
        .extracting(Track::id)
        .containsExactly("N123AB", "NKS12");
    assertThat(read(snapshot, "generalAviation false", "prefix x").tracks())
        .extracting(Track::id)
        .containsExactly("xBAW1", "xNKS12");
    assertThat(read(snapshot, "sample 3").tracks())
        .hasSize(3)
        .containsAll(read(snapshot, "sample 2").tracks());
    assertRefused(snapshot, "the filters leave none of 4", "minAlt 1km");
  }

  @Test
  void deadReckoningUsesTheReportedVelocityOrElseTheFlownOne() {
    String text =
        "id,time,lat,lon,alt_m,heading,speed (km/h)\n"
            + "a,0,0,179.9,9,90,400.750167\n"
            + "b,0,0,0,9,,\n"
            + "b,50,0,-0.05,9,,\n"
            + "c,0,5,5,9,,\n";
    Recording flown = read(text, "reckon 200s");
    assertAt(flown, "a", "200", 0, -179.9, 9);
    assertAt(flown, "b", "250", 0, -0.25, 9);
    assertThat(at(flown, "a", "201")).isNull();
    assertThat(flown.diagnostics().count(ImportDiagnostics.Kind.NOT_RECKONED)).isOne();
    assertRefused(text.replace(" (km/h)", ""), "knots or m/s", "reckon 1min");
  }

  @Test
  void thePlainFormatGivesBackTheSameMotion() throws IOException {
    Recording model = read("0 0 0 1000 5000 0\n0 7 8\n", "prefix =");
    StringWriter text = new StringWriter();
    PlainWriter.write(model, text);
    assertThat(text.toString()).contains("\n'=0,0,39,-96,0\n");
    Recording again = read(text.toString());
    assertThat(again.diagnostics().lines()).isEmpty();
    assertFlat(again, "=0", "500", 2500, 0, 0);
    assertFlat(again, "=1", "1000", 7, 8, 0);
  }
}
