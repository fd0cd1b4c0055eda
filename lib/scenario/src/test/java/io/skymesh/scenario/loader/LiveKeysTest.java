package io.skymesh.scenario.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of live feeds, and of runs that go on until they are stopped. */
class LiveKeysTest {
  private static final String TEXT =
      """
      duration: until-stopped
      radios: {link: {kind: omni, range: 200km}}
      network: {routing: greedy}
      nodes:
        - {id: a, at: {lat: 0, lon: 0, alt: 1km}}
        - {%s}
      """;
  private static final String STREAM = "live: stream, count: 2";

  @TempDir Path folder;

  private Scenario load(String entry, String... overrides) throws IOException {
    return Samples.load(folder, TEXT.formatted(entry), overrides);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          live: sbs                             | CONNECT | 127.0.0.1:30003 | 60 | sbs
          live: sbs, connect: "[::1]:5"         | CONNECT | [::1]:5         | 60 | sbs
          live: sbs, listen: 30004, timeout: 5s | LISTEN  | 127.0.0.1:30004 | 5  | sbs
          live: readsb, url: "http://h/a.json"  | URL     | http://h/a.json | 60 | readsb
          live: mavlink, prefix: uav            | LISTEN  | 127.0.0.1:14550 | 10 | uav
          live: mavlink, listen: "0.0.0.0:9"    | LISTEN  | 0.0.0.0:9       | 10 | mavlink
          live: stream                          | API     | /positions      | 10 | stream
          """)
  void aFeedHasEmptyPlacesAndIsOnLoopbackUnlessToldOtherwise(
      String entry, Feed.Mode mode, String address, int timeoutS, String name) throws IOException {
    Scenario scenario = load(entry + ", count: 2");

    Feed feed = scenario.feeds().getFirst();
    assertThat(feed.source()).isEqualTo(new Feed.Source(mode, address));
    assertThat(feed.timeoutNs()).isEqualTo(timeoutS * Nanos.SECOND);
    assertThat(feed.firstNode()).isEqualTo(1);
    assertThat(scenario.ids()).containsExactly("a", name + 1, name + 2);
    assertThat(scenario.segments().get(1)).isEmpty();
    assertThat(scenario.isFed()).isTrue();
    assertThat(scenario.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          live: sbs                                   | count
          live: adsb, count: 1                        | mavlink
          live: sbs, count: 1, connect: 1, listen: 2  | expected either 'connect' or 'listen'
          live: readsb, count: 1                      | expected either 'url' or 'file'
          live: mavlink, count: 1, connect: 1         | 'live: mavlink', which takes 'listen'
          live: stream, count: 1, listen: 1           | is sent to the run's API
          live: sbs, count: 1, connect: 65536         | expected PORT or HOST:PORT
          live: sbs, count: 1, connect: receiver      | expected PORT or HOST:PORT
          live: readsb, count: 1, url: "ftp://h/a"    | expected a URL
          live: sbs, count: 1, timeout: 0.5s          | timeout
          live: sbs, count: 1, id: x                  | does not go with 'live'
          live: sbs, count: 1, replay: .              | replay
          live: sbs, count: 1, replay: s.yaml         | expected the live tracks of a run
          id: b, at: {x: 0m, y: 0m, alt: 0m}, listen: 1 | goes with 'live'
          """)
  void aWrongEntryIsRefusedWithItsCause(String entry, String cause) {
    assertThatThrownBy(() -> load(entry))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aReplayFliesTheSavedRowsAndReadsNoFeed() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        """
        id,time,lat,lon,alt_m,heading_deg,pitch_deg,roll_deg,reported_as,last
        stream2,1,0,1,300,90,0,0,ABC,0
        stream2,5,0,1.01,300,90,0,0,ABC,1
        """);

    Scenario scenario = load(STREAM + ", replay: t.csv");

    assertThat(scenario.isFed()).isFalse();
    assertThat(scenario.segments().get(1)).isEmpty();
    assertThat(scenario.segments().get(2))
        .extracting(Segment::endNs)
        .containsExactly(5 * Nanos.SECOND);
    assertThat(load(STREAM + ", replay: t.csv, prefix: n").warnings())
        .anyMatch(warning -> warning.contains("the file has no flight of n1"));
    assertThat(load("live: stream, count: 1, replay: t.csv").warnings())
        .anyMatch(warning -> warning.contains("leaves out the saved flights of stream2"));
    assertThat(load(STREAM + ", replay: t.csv, minAlt: 1km").warnings())
        .singleElement()
        .asString()
        .contains("minAlt: has no effect");
  }

  @Test
  void aRunUntilStoppedHasOnlyALimit() throws IOException {
    assertThat(load(STREAM).config().durationNs()).isEqualTo(720 * 60 * Nanos.MINUTE);
    assertThat(load(STREAM).awaitsStop()).isTrue();
    assertThat(load(STREAM, "maxDuration=1min").config().durationNs()).isEqualTo(Nanos.MINUTE);
    assertThat(load(STREAM, "maxDuration=1min").awaitsStop()).isFalse();
  }

  @Test
  void aStopEndsTheFlowsAndTheSpansThatRanToTheLimit() throws IOException {
    Scenario scenario =
        load(
            STREAM,
            "stoppedAt=1min",
            "warmup=10s",
            "traffic=[{from: a, to: stream1, rate: 8kbps, size: 100B}]");

    assertThat(scenario.flows().getFirst().stopNs()).isEqualTo(Nanos.MINUTE);
    assertThat(scenario.measuredSpans())
        .containsExactly(
            new TimeSpan(0, Nanos.MINUTE), new TimeSpan(10 * Nanos.SECOND, Nanos.MINUTE));
  }

  @Test
  void wrongLengthsAreRefusedOrPointedOut() throws IOException {
    assertThatThrownBy(() -> load(STREAM, "duration=until stopped"))
        .hasMessageContaining("until-stopped");
    assertThatThrownBy(() -> load(STREAM, "maxDuration=1min", "stoppedAt=61s"))
        .hasMessageContaining("is after maxDuration, at 60 s");
    Scenario fixed = load(STREAM, "duration=10s", "stoppedAt=5s");
    assertThat(fixed.config().durationNs()).isEqualTo(10 * Nanos.SECOND);
    assertThat(fixed.warnings())
        .anyMatch(warning -> warning.contains("it goes with 'duration: until-stopped'"));
  }

  @Test
  void twoFeedsCannotListenOnOnePort() {
    assertThatThrownBy(
            () -> load("live: mavlink, count: 1", "nodes.2={live: mavlink, count: 1, prefix: x}"))
        .hasMessageContaining("also listens on 127.0.0.1:14550");
  }

  @Test
  void drawsForAllOfMaxDurationArePointedOut() throws IOException {
    Files.writeString(
        folder.resolve("late.csv"),
        "id,time,lat,lon,alt_m\nb,0,0,0,9\nb,1,0,0,9\nc,60,0,0,9\nc,70,0,0,9\n");

    assertThat(load("tracks: late.csv", "traffic=[{pairs: 4}]").warnings())
        .anyMatch(warning -> warning.contains("flows start as late as 60 s"));
    assertThatThrownBy(() -> load(STREAM, "traffic=[{pairs: 1, redraw: 60s}]"))
        .hasMessageContaining("lower 'maxDuration'");
  }
}
