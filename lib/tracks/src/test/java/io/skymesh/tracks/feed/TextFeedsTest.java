package io.skymesh.tracks.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.core.Json;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The decoders of SBS-1, of readsb's list and of a script's lines. */
class TextFeedsTest {
  private static final String TIMES = ",1,2022/04/10,12:52:21.740,2022/04/10,12:52:21.793,";
  private static final String POSITION =
      "MSG,3,1,1,4b1908" + TIMES + ",10000,,,34.5,-118.25,,,,,,0";
  static final String SBS =
      String.join(
          "\r\n",
          "MSG,1,1,1,4B1908" + TIMES + "SWR40  ,,,,,,,,,,,0",
          "MSG,4,1,1,4B1908" + TIMES + ",,360,67,,,-1000,,,,,0",
          "STA,,1,1,4B1908" + TIMES + "RM",
          POSITION + "\r\n");
  static final String READSB =
      """
      {"now": 1700000000.5, "aircraft": [
        {"hex": "aa178d"},
        {"hex": "aa178e", "lat": 1, "lon": 2, "alt_baro": 100, "seen_pos": 60.1},
        {"hex": "aa178f", "lat": 91, "lon": 2, "alt_baro": 100},
        {"hex": "~3c6444", "flight": "DLH4  ", "lat": 50.5, "lon": 8.5, "alt_baro": 10000,
         "gs": 360, "track": 67, "baro_rate": -1000, "seen_pos": 1.5, "true_heading": 70,
         "roll": -5},
        {"hex": "3c6445", "lat": 50, "lon": 8, "alt_baro": "ground", "gs": 0}]}
      """;
  static final String LINE =
      "{\"id\": 7, \"lat\": 1.5, \"lon\": -2.5, \"altM\": 30, \"timeS\": 4.25, \"trackDeg\": 10,"
          + " \"speedMps\": 11, \"climbMps\": 12, \"headingDeg\": 13, \"pitchDeg\": 14,"
          + " \"rollDeg\": 15}";

  private final Collected sink = new Collected();

  private void decodeSbs(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    new LineSplitter(SbsDecoder.MAX_LINE_BYTES, sink, new SbsDecoder(sink)::decode)
        .add(bytes, bytes.length);
  }

  /** 360 knots are 185.2 m/s, and 1,000 feet a minute are 5.08 m/s. */
  private static void assertVelocity(FeedReport report) {
    FeedReport.Velocity velocity = report.velocity();
    assertThat(new double[] {velocity.trackDeg(), velocity.speedMps(), velocity.climbMps()})
        .containsExactly(new double[] {67, 185.2, -5.08}, within(1e-9));
  }

  @Test
  void anSbsPositionHasWhatItsAircraftSentBefore() {
    decodeSbs(SBS);

    assertThat(sink.malformed).isEmpty();
    assertThat(sink.reports).hasSize(1);
    FeedReport report = sink.reports.getFirst();
    assertThat(report.id() + " " + report.callSign()).isEqualTo("4B1908 SWR40");
    assertThat(report.point()).isEqualTo(new GeoPoint(34.5, -118.25, 3048));
    assertThat(Instant.EPOCH.plusNanos(report.sourceNs())).isEqualTo("2022-04-10T12:52:21.740Z");
    assertVelocity(report);
  }

  @Test
  void anSbsVelocityIsOutOfDateAfterTenPositions() {
    decodeSbs(SBS + (POSITION + "\n").repeat(10));

    assertVelocity(sink.reports.get(9));
    assertThat(sink.reports.get(10).velocity()).isEqualTo(FeedReport.Velocity.UNKNOWN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK",
        "MSG,3,1,1,XYZ" + TIMES + ",10000,,,34.5,-118.25,,,,,,0",
        "MSG,3,1,1,4B1908" + TIMES + ",10000,,,34.5,-11",
        "MSG,3,1,1,4B1908" + TIMES + ",10000,,,34.5,,,,,,,0",
        "MSG,3,1,1,4B1908" + TIMES + ",10000,,,94.5,-118.25,,,,,,0",
        "MSG,4,1,1,4B1908" + TIMES + ",,-360,67,,,0,,,,,0"
      })
  void theSbsLineAfterABadOneIsRead(String bad) {
    decodeSbs(bad + "\n" + POSITION + "\n");

    assertThat(sink.malformed).hasSize(1);
    assertThat(sink.reports).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"race_sbs.csv", "node-sbs1_msgs.txt"})
  void everyPositionOfARecordedSbsLogIsReported(String name) throws IOException {
    Path file = Path.of(System.getProperty("skymesh.root"), "../shared/data/formats", name);
    assumeTrue(Files.exists(file) || "true".equals(System.getenv("CI")), "needs the data " + name);
    decodeSbs(Files.readString(file) + "\n");

    assertThat(sink.malformed).isEmpty();
    assertThat(sink.reports.stream().map(report -> report.id() + " " + report.point().latDeg()))
        .isNotEmpty()
        .containsExactlyElementsOf(
            Files.readAllLines(file).stream()
                .map(line -> line.split(",", -1))
                .filter(cells -> cells.length > 15 && !cells[14].isEmpty())
                .map(cells -> cells[4] + " " + Double.parseDouble(cells[14]))
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"1700000000.5,aircraft", "1700000000500,ac"})
  void readsbGivesItsRecentPositionsAroundABadOne(String now, String list) {
    String json = READSB.replace("1700000000.5", now).replace("aircraft", list);
    ReadsbDecoder.decode(json.getBytes(UTF_8), sink);

    assertThat(sink.malformed).containsExactly("lat 91.0 is not between -90 and 90");
    assertThat(sink.reports).extracting(FeedReport::id).containsExactly("~3C6444", "3C6445");
    FeedReport report = sink.reports.getFirst();
    assertThat(report.callSign()).isEqualTo("DLH4");
    assertThat(report.point()).isEqualTo(new GeoPoint(50.5, 8.5, 3048));
    assertThat(report.sourceNs()).isEqualTo(1_699_999_999 * Nanos.SECOND);
    assertThat(report.ageNs()).isEqualTo(1_500 * Nanos.MILLISECOND);
    assertThat(report.attitude()).isEqualTo(new Attitude.Angles(70, Double.NaN, -5));
    assertVelocity(report);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<html>", "[]", "{\"aircraft\": []}", "{\"now\": 1, \"aircraft\": ["})
  void anythingElseIsNoListOfReadsb(String text) {
    ReadsbDecoder.decode(text.getBytes(UTF_8), sink);
    assertThat(sink.malformed).hasSize(1);
  }

  @Test
  void aScriptsLineHasEveryField() {
    assertThat(PositionLineDecoder.decode(LINE, FlatFrame.DEFAULT))
        .isEqualTo(
            new FeedReport(
                "7",
                "",
                4_250 * Nanos.MILLISECOND,
                0,
                new GeoPoint(1.5, -2.5, 30),
                new FeedReport.Velocity(10, 11, 12),
                new Attitude.Angles(13, 14, 15)));
  }

  @Test
  void flatCoordinatesAreMetresEastAndNorth() {
    GeoPoint point =
        PositionLineDecoder.decode("{\"id\":1,\"x\":1113.2,\"y\":-2211.5}", new FlatFrame(0, 0))
            .point();

    assertThat(point.lonDeg()).isCloseTo(0.01, within(1e-5));
    assertThat(point.latDeg()).isCloseTo(-0.02, within(1e-5));
    assertThat(point.altM()).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"lat":1,"lon":2}                      | expected an 'id'
          {"id":1,"lat":1,"y":2}                 | expected either 'lat' and 'lon'
          {"id":1,"lat":1,"lon":2,"alt":3}       | altM
          {"id":1,"lat":"1","lon":2}             | 'lat' must be a number
          {"id":1,"lat":1,"lon":1e999}           | 'lon' must be a number
          {"id":1,"lat":1,"lon":2,"speedMps":3}  | go together
          {"id":1,"lat":1,"lon":2,"pitchDeg":95} | the pitch 95.0 is not between
          {"id":1,"lat":1,"lon":2,"timeS":-1}    | a time of -1.0 s
          {"id":1,"lat":1,"lon":2}{}             | expected one JSON object
          """)
  void aBadLineIsRefusedWithItsCause(String line, String cause) {
    assertThatThrownBy(() -> PositionLineDecoder.decode(line, FlatFrame.DEFAULT))
        .isInstanceOf(BrokenRowException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aBatchKeepsWhatIsUnknownOnItsWayToTheController() throws IOException {
    ReadsbDecoder.decode(READSB.getBytes(UTF_8), sink);
    sink.onReport(PositionLineDecoder.decode("{\"id\":1,\"x\":0,\"y\":0}", FlatFrame.DEFAULT));
    FeedBatch batch = new FeedBatch(1, 2, null, sink.reports, 3, "a cause");

    assertThat(Json.read(Json.compact(batch), FeedBatch.class)).isEqualTo(batch);
  }

  @ParameterizedTest
  @CsvSource({"-1,0", "0,-1", "0,9000000000000000000", "9000000000000000000,0"})
  void aReportCannotHaveATimeThatNoDecoderGives(long sourceNs, long ageNs) {
    FeedReport.Velocity velocity = FeedReport.Velocity.UNKNOWN;
    assertThatThrownBy(
            () -> new FeedReport("x", "", sourceNs, ageNs, null, velocity, FeedReport.NO_ATTITUDE))
        .isInstanceOf(BrokenRowException.class);
  }

  @Test
  void linesAreTheSameInWhateverPiecesTheyCome() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      List<String> sent = Stream.generate(() -> "é".repeat(random.nextInt(8))).limit(20).toList();
      byte[] bytes = String.join(trial % 2 == 0 ? "\n" : "\r\n", sent).getBytes(UTF_8);
      List<String> lines = new ArrayList<>();
      Collected faults = new Collected();
      LineSplitter splitter = new LineSplitter(10, faults, lines::add);
      for (int at = 0; at < bytes.length; ) {
        int length = Math.min(random.nextInt(16), bytes.length - at);
        splitter.add(Arrays.copyOfRange(bytes, at, at + 16), length);
        at += length;
      }
      splitter.endLine();

      assertThat(lines).isEqualTo(sent.stream().filter(line -> line.matches("é{1,5}")).toList());
      assertThat(faults.malformed)
          .hasSameSizeAs(sent.stream().filter(line -> line.length() > 5).toList());
    }
  }
}
