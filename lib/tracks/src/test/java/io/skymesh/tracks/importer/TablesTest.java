package io.skymesh.tracks.importer;

import static io.skymesh.tracks.importer.TrackFixtures.assertAt;
import static io.skymesh.tracks.importer.TrackFixtures.assertFlat;
import static io.skymesh.tracks.importer.TrackFixtures.assertRefused;
import static io.skymesh.tracks.importer.TrackFixtures.read;
import static io.skymesh.tracks.importer.TrackFixtures.spans;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.Recording;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final String HEADER = "id,time,lat,lon,alt_m\n";
  private static final String CLEAN =
      HEADER + "é,2020-01-13T14:00:00Z,1.5,-2.25,3048\né,2020-01-13T14:00:30Z,1.6,-2.25,1524\n";

  private static void assertClean(Recording recording) {
    assertThat(recording.diagnostics().skipped()).isZero();
    assertThat(recording.startNs()).isEqualTo(1_578_924_000 * Nanos.SECOND);
    assertThat(recording.tracks())
        .singleElement()
        .satisfies(track -> assertThat(spans(track)).containsExactly("0-30"));
    assertAt(recording, "é", "0", 1.5, -2.25, 3048);
    assertAt(recording, "é", "30", 1.6, -2.25, 1524);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void readsEveryEncodingPackedOrNot(String charset) throws IOException {
    assertClean(read(CLEAN.getBytes(charset)));
    assertClean(read(TrackFixtures.gzip(CLEAN.getBytes(charset))));
  }

  static Stream<String> spellings() {
    String feet = CLEAN.replace("3048", "10000").replace("1524", "5000");
    return Stream.of(
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(",", " ; "),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", "   ").replace('T', ' '),
        "sep=;\n" + CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', ';').replace('.', ',').replace("3048", "3.048"),
        CLEAN.replace("3048", "\"3,048\"").replace(",-", ",\u2212"),
        CLEAN
            .replace("1.5", "\"1,5\"")
            .replace("1.6", "1°36'N")
            .replace("-2.25", "2° 15' W")
            .replace("3048", "3 048"),
        "Flights over the time zone, January, by lat\n,,,,\n"
            + CLEAN.replace("lat", "LAT")
            + ",,,,\n",
        CLEAN + CLEAN,
        HEADER
            + CLEAN.lines().skip(1).toList().reversed().stream().collect(Collectors.joining("\n")),
        feet.replace(
            HEADER, "Callsign,Timestamp (UTC),Latitude [°],Longitude (deg),Altitude (ft)\n"),
        feet.replace("alt_m", "altitude").replace("10000", "FL100").replace("5000", "5000 ft"),
        CLEAN.replace("alt_m", "alt_m,remark").replace("3048", "3048,\"two\nlines\""),
        CLEAN.replace("time", "date,time").replace('T', ','));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsTheSameHoweverItWasSaved(String text) {
    assertClean(read(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "15789240%s",
        "15789240%s000",
        "15789240%s000000",
        "2020-01-13 14:00:%s",
        "2020-01-13t15:00:%s.000+01:00",
        "2020/01/13 14:00:%s UTC",
        "20200113T1400%sZ",
        "1/13/2020 2:00:%s PM",
        "13/01/20 14:00:%s",
        "13.01.2020 14:00:%s",
        "13-Jan-2020 14:00:%s",
        "\"Mon, Jan 13, 2020 9:00:%s am -0500\""
      })
  void readsEveryKindOfTime(String form) {
    assertClean(
        read(
            CLEAN
                .replace("2020-01-13T14:00:00Z", form.formatted("00"))
                .replace("2020-01-13T14:00:30Z", form.formatted("30"))));
  }

  @Test
  void theOrderOfDayAndMonthComesFromTheWholeFileOrTheUser() {
    String unsure = HEADER + "a,03/04/2020 10:00,1,2,3\n";
    assertRefused(
        unsure,
        "03/04/2020 may have the day or the month first, and no other shows which; give --dates"
            + " dmy");
    assertAt(read(unsure, "dates dmy"), "a", "2020-04-03T10:00:00Z", 1, 2, 3);
    assertAt(read(unsure + "b,13/04/2020 10:00,1,2,3"), "a", "2020-04-03T10:00:00Z", 1, 2, 3);
    assertAt(read(unsure + "b,03/14/2020 10:00,1,2,3"), "a", "2020-03-04T10:00:00Z", 1, 2, 3);
  }

  @Test
  void aZoneAppliesToTimesWithoutOneAndTimesOfDayAreOfOneDay() {
    assertClean(read(CLEAN.replace("T14", " 09").replace("Z", ""), "zone America/New_York"));
    assertRefused(HEADER + "a,23:59:50,1,2,3\na,00:00:10,1,2,3", "cross midnight");
    assertThat(read(HEADER + "a,06:00,1,2,3\nb,19:00,1,2,3\nc,08:00+02:00,1,2,3").tracks())
        .extracting(TrackFixtures::spans)
        .containsExactly(List.of("0-0"), List.of("46800-46800"), List.of("0-0"));
  }

  @Test
  void whatIsAmbiguousIsRefusedWithTheOptionThatSettlesIt() {
    String bare = CLEAN.replace("alt_m", "altitude");
    assertRefused(
        bare,
        "t.txt:2: column 'altitude' has no unit, and may be in feet or metres; give --columns"
            + " alt=5:ft");
    assertClean(read(bare, "columns alt=:m"));
    assertRefused(CLEAN.replace("alt_m", "Höhe (m)"), "--columns alt=NAME:ft");
    assertClean(read(CLEAN.replace("alt_m", "Höhe (m)"), "columns alt=höhe (m)"));
    assertRefused(CLEAN.replace('.', ','), "decimal commas without quotes");
    assertRefused(CLEAN.replace(HEADER, ""), "--columns id=1");
    assertClean(read(CLEAN.replace(HEADER, ""), "columns id=1,time=2,lat=3,lon=4,alt=5:m"));
    assertClean(
        read(
            CLEAN.replace(HEADER, "Titel\nWer,Wann,B,L,H\n"),
            "columns id=1,time=2,lat=3,lon=4,alt=5:m"));
    String days =
        HEADER + "é,43843.58333333333,1.5,-2.25,3048\né,43843.58368055556,1.6,-2.25,1524\n";
    assertRefused(days, "--columns time=:excel");
    assertClean(read(days, "columns time=:excel"));
    assertRefused(
        "who,time,lat,lon,alt_m\n" + "a,1,1,1,0\nb,1,5,5,0\na,2,1,1,0\nb,2,5,5,0\n",
        "--columns id=1");
  }

  @Test
  void namesASwapOfLatitudeAndLongitude() {
    String swapped = HEADER + "a,0,-80,40,0\na,4000,-91,40,0\nb,0,-100,40,0\nb,1,-100,40,0\n";
    assertRefused(
        swapped,
        "swapped: 3 of 4 latitudes are beyond 90 degrees; if so, give --columns lat=4,lon=3");
    assertAt(read(swapped, "columns lat=4,lon=3"), "b", "0", 40, -100, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "é,1578924010,91,2,3|lat 91 is not between",
        "é,1578924010,1,6,2,3|expected 5 cells, but found 6",
        "é,1578924010,,2,3|lat '' is not a number",
        "é,1578924010,1,2,high|alt 'high' is not a number",
        "é,2020-02-30 10:00,1,2,3|time '2020-02-30 10:00'",
        "é,1.57892E+09,1,2,3|time '1.57892E+09' was rounded"
      })
  void aBrokenRowIsCountedWithItsLineOrElseRefused(String row, String cause) {
    String text = "Title\n" + CLEAN + "\n" + row;
    ImportDiagnostics diagnostics = read(text).diagnostics();
    assertThat(diagnostics.skipped()).isOne();
    assertThat(diagnostics.lines().get(1)).startsWith("t.txt:6: " + cause);
    assertRefused(text, "t.txt:6: " + cause, "strict true");
  }

  @Test
  void anOpenQuoteSwallowsNoRowsSilently() {
    assertRefused(CLEAN + "\"" + CLEAN.replace(HEADER, ""), "t.txt:4: a quote is left open");
  }

  @Test
  void knownLayoutsHaveTheirProducersUnits() {
    Recording openSky =
        read(
            """
            time,icao24,lat,lon,velocity,heading,callsign,onground,baroaltitude,geoaltitude,lastposupdate
            1500000010,3C6444,50,8,100,0,DLH9U   ,False,3000,3100,1500000008.5
            1500000020,3c6444,50,8,100,0,DLH9U   ,False,3000,3100,1500000008.5
            1500000030,3c6444,50.02,8,100,0,,False,,3200,1500000030
            1500000030,aaaaaa,,,,,,False,,,
            """);
    assertAt(openSky, "DLH9U", "2017-07-14T02:40:08.5Z", 50, 8, 3000);
    assertAt(openSky, "3c6444", "21.5", 50.02, 8, 3200);
    Recording fr24 =
        read(
            "Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction\n"
                + "100,,,\"1.5,2.5\",1000,0,0\n"
                + "900,,XY1,\"1.6,2.5\",2000,0,0");
    assertAt(fr24, "XY1", "400", 1.55, 2.5, 457.2);
    assertAt(
        read("Timestamp;Callsign;Position;Altitude;Speed;Direction\n1;A;1.5,2.5;1.000;0;0"),
        "A",
        "0",
        1.5,
        2.5,
        304.8);
    assertRefused("id;time;position;alt_m\nA;1;1.5,2.5;1.000", "decimals or a thousands separator");
    assertAt(
        read(
            "#object_id,timestamp,longitude,latitude,altitude\nA,2013-07-01 05:00:00,-100,40,1000"),
        "A",
        "0",
        40,
        -100,
        304.8);
    assertFlat(read("node,t,x (km),y (km),z (m)\n7,0,0,0,5\n7,10,1,2,5"), "7", "10", 1000, 2000, 5);
  }

  @Test
  void noColumnThatMattersIsIgnored() {
    String clock =
        "id,date,time,lat,lon,alt_m\n"
            + "é,2020-01-13,140000,1.5,-2.25,3048\n"
            + "é,1/13/2020 0:00,140030,1.6,-2.25,1524";
    assertRefused(clock, "time=:hhmmss");
    assertClean(read(clock, "columns time=:hhmmss"));
    assertClean(
        read(clock.replace("140000", "50400").replace("140030", "50430"), "columns time=:s"));
    assertClean(read(CLEAN.replace("lat,lon", "lat,ns,lon,ew").replace(",-2.25,", ",N,2.25,W,")));
    assertRefused(
        CLEAN.replace("alt_m", "elevation_m,altitude").replace("-2.25,", "-2.25,7,"), "has both");
    assertRefused(CLEAN + CLEAN.replace("alt_m", "alt_ft"), "t.txt:4: another header");
    assertRefused(
        "tail,time,lat,lon,alt_m\nA,1,1,1,0\nB,2,1,1.001,0\nA,3,1,1,0\nB,4,1,1.001,0",
        "--columns id=1");
    assertRefused(CLEAN, "no column 9", "columns alt=9:m");
    assertClean(read(CLEAN + "#x,1578924010,1,2,3"));
  }

  @Test
  void aHeaderThatCountsWestIsNotTakenForEast() {
    String west = CLEAN.replace("lon", "Longitude [°W]").replace("-2.25", "2.25");
    assertRefused(west, "--columns lon=4:west if positive numbers are west", "columns lon=4");
    assertClean(read(west, "columns lon=4:west"));
    assertClean(read(CLEAN.replace("lat,lon", "latitude (degrees_north),Lon °E")));
  }

  @Test
  void aZoneThatLeavesATimeInDoubtIsNamed() {
    String text = HEADER + "a,2020-10-25 01:59:00,1,2,3\na,2020-10-25 02:30:00,1,2,3";
    assertRefused(
        text, "t.txt:3: time 2020-10-25T02:30 comes twice", "zone Europe/Berlin", "strict true");
    assertAt(read(text, "zone +02:00", "gap 1h"), "a", "2020-10-25T00:30:00Z", 1, 2, 3);
    assertRefused(text.replace("time", "Time (UTC)"), "but 'zone' is +02:00", "zone +02:00");
  }
}
