package io.skymesh.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mac.MacContext;
import io.skymesh.api.mac.MacStation;
import io.skymesh.api.mac.SharedMediumMac;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The drivers of the kinds of plug-in other than routing, each with a minimal plug-in. */
class DriversTest {
  private static final Key<Long> SPAN =
      Key.of("span", ValueType.timeNs("0s", "1h"), "1s", "A time.");

  private abstract static class WithSpan implements Plugin {
    @Override
    public String name() {
      return "minimal";
    }

    @Override
    public List<Key<?>> keys() {
      return List.of(SPAN);
    }
  }

  /** Each node flies 100 m east within the span. */
  private static final class East extends WithSpan implements MobilityModel {
    @Override
    public TrackGenerator create(Settings settings, MobilityContext context) {
      return (_, index, track) -> {
        track.add(0, context.frame().place(0, 1000 * index, 0));
        track.add(settings.get(SPAN), context.frame().place(100, 1000 * index, 0));
      };
    }
  }

  /** Waits for the span and sends. With a span of 0, it forgets its frame. */
  private static final class Delayed extends WithSpan implements SharedMediumMac {
    @Override
    public MacStation newStation(MacContext node, Settings settings) {
      long spanNs = settings.get(SPAN);
      return (frame, nowNs) -> {
        long durationNs = node.serialisationNs(frame.bytes());
        if (spanNs > 0) {
          node.at(nowNs + spanNs, _ -> node.transmit(durationNs));
          node.at(nowNs + spanNs + durationNs, _ -> node.finish());
        }
      };
    }
  }

  /** Lines of an id, a time and a latitude. */
  private static final class Lines extends WithSpan implements TrackFormat {
    @Override
    public boolean recognises(TrackFile file) {
      return file.head().startsWith("N");
    }

    @Override
    public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
      file.forEachLine(
          line -> {
            String[] fields = line.split(" ");
            sink.track(fields[0], TrackKind.FEED)
                .add(
                    sink.parseTimeNs(fields[1]),
                    new GeoPoint(NumberParser.parse("lat", fields[2]), 0, 0));
          });
    }
  }

  @Test
  void aMobilityModelGetsItsSettingsAndMustGoForwardInTime() {
    List<Track> tracks = TestMobility.of(new East()).set("span", "10s").generate(2, 10);
    assertThat(tracks).extracting(Track::id).containsExactly("n1", "n2");
    Vec3 halfway = FlatFrame.DEFAULT.flatten(tracks.get(1).pointAt(5 * Nanos.SECOND));
    assertThat(halfway.distanceTo(new Vec3(50, 1000, 0))).isLessThan(0.01);
    assertThatThrownBy(() -> TestMobility.of(new East()).set("span", "0s").generate(1, 10))
        .hasMessageContaining("not later than the last");
  }

  @Test
  void aStationGetsOneFrameAtATimeAndMustKeepATimer() {
    assertThat(
            TestStation.start(new Delayed(), Map.of("span", "2ms"))
                .offer(1, 125)
                .offer(1, 50)
                .runUntil(1)
                .log())
        .containsExactly(
            "2000 us: transmit for 1000 us",
            "3000 us: finish",
            "5000 us: transmit for 400 us",
            "5400 us: finish");
    assertThatThrownBy(
            () -> TestStation.start(new Delayed(), Map.of("span", "0s")).offer(1, 125).runUntil(1))
        .hasMessageContaining("no timer");
  }

  @Test
  void aTrackFormatsReportsAndBrokenLinesAreListed() {
    TestImport file =
        TestImport.read(
            new Lines(),
            Map.of(),
            "N1 5 39\r\n\nN1 6 91\nN1 1970-01-01T00:01:00Z 40\nN1 soon 40\n");
    assertThat(file.reports().get("N1"))
        .containsExactly(
            new Waypoint(5 * Nanos.SECOND, new GeoPoint(39, 0, 0)),
            new Waypoint(Nanos.MINUTE, new GeoPoint(40, 0, 0)));
    assertThat(file.brokenLines()).containsExactly(3L, 5L);
    assertThat(TestImport.read(new Lines(), Map.of(), "other").isRecognised()).isFalse();
  }
}
