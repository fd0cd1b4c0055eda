package io.skymesh.tracks.importer;

import static io.skymesh.tracks.importer.TrackFixtures.assertAt;
import static io.skymesh.tracks.importer.TrackFixtures.assertFlat;
import static io.skymesh.tracks.importer.TrackFixtures.at;
import static io.skymesh.tracks.importer.TrackFixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.geo.Vec3;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.Recording;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as their producers wrote them, against answers that were worked out elsewhere. */
class SampleFilesTest {
  private static Recording sample(String name, String... options) {
    Path file = Path.of(System.getProperty("skymesh.root"), "../shared/data/formats", name);
    assumeTrue(
        Files.exists(file) || "true".equals(System.getenv("CI")), "needs the flight data " + name);
    return read(InputFile.find(file), options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "faa-stream.csv.gz|id=3,time=4,lon=5,lat=6,heading=7,speed=8:kt,alt=9:fl|3496|AAL2053|2013-06-22T00:02:43Z|32|-90.41667|10363.2",
        "aria-detroit.txt.gz|time=3,id=4,lat=5,lon=6,alt=7:ft|470|D21-1641|2018-03-24T14:58:06.835Z|42.3266|-83.0343|457.2",
        "SampleASDI.csv||92|JBU500|2013-07-01T05:54:06Z|55.15|-137.85|10972.8",
        "prediction_observed_trajectories.traj||12|SWA1027|2013-07-10T00:11:05Z|32.0064|-97.1022|0",
        "JL516_3376ab31.csv||1|JAL516|2024-01-02T08:27:27Z|36.222061|140.141602|3329.9",
        "trace_full_ac671b.json||1|ac671b|2025-02-05T04:45:19.079Z|46.443558|-101.790608|9753.6",
        "trace_full_aa178d.json||1|aa178d|2023-08-30T18:59:13.690Z|40.769658|-119.171635|1234.4",
        "race_sbs.csv||78|AA9E6D|2022-04-10T12:52:23.713Z|37.81983|-120.7155|7498.1",
        "avenza_ground_crew.gpx||1|team1|2020-08-22T20:14:21Z|37.24488447|-122.14485998|694.8",
        "FlightAware_DAL2158_KCHS_KBOS_20230218.kml||1|DAL2158|2023-02-18T22:40:10Z|38.76419|-76.15045|10668",
        "tutorial_scenario.eel.gz||10|1|450|40.037072|-74.482744|3",
        "mpmission.txt||1|mpmission|0|-35.363262|149.165237|584",
        "qgroundcontrol_sample.plan||1|qgroundcontrol_sample|10|47.3977507|8.5456075|538.93"
      })
  void givesTheKnownPosition(
      String name,
      String columns,
      int aircraft,
      String id,
      String time,
      double lat,
      double lon,
      double altM) {
    Recording recording = columns == null ? sample(name) : sample(name, "columns " + columns);
    assertThat(recording.tracks()).hasSize(aircraft);
    assertThat(recording.diagnostics().count(ImportDiagnostics.Kind.BROKEN)).isZero();
    assertAt(recording, id, time, lat, lon, altM);
  }

  @Test
  void flatMovementsAgreeInBothFormats() {
    assertFlat(sample("rwp_10.movements.gz"), "0", "300", 343.664, 161.851, 0);
    assertFlat(sample("rwp_10.ns_movements"), "0", "300", 353.664, 171.851, 0);
    assertThat(sample("core_sample1.scen").tracks()).hasSize(4);
    Recording bonn = sample("rwp_10.movements.gz");
    Recording ns2 = sample("rwp_10.ns_movements");
    assertThat(bonn.tracks()).hasSize(10);
    for (int second = 0; second <= 600; second += 7) {
      for (Track track : bonn.tracks()) {
        Vec3 flat = FlatFrame.DEFAULT.flatten(at(bonn, track.id(), "" + second));
        assertFlat(ns2, track.id(), "" + second, flat.x() + 10, flat.y() + 10, 0);
      }
    }
  }

  @Test
  void errorsNameTheFaultsOfRealFiles() {
    Recording corrected = sample("SampleFlightsUS.csv", "columns lat=4,lon=3");
    assertThatThrownBy(() -> sample("node-sbs1_msgs.txt")).hasMessageContaining("no times");
    assertThatThrownBy(() -> sample("SampleFlightsUS.csv")).hasMessageContaining("swapped");
    assertAt(corrected, "JJJ010", "2004-12-12T14:33:17Z", 47.7833, -110.967, 7010.4);
    assertThat(corrected.diagnostics().count(ImportDiagnostics.Kind.BROKEN)).isEqualTo(22);
    assertThat(corrected.diagnostics().count(ImportDiagnostics.Kind.JUMPS)).isPositive();
  }
}
