package io.skymesh.scenario.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratedTrackTest {
  private static final GeoPoint POINT = new GeoPoint(1, 2, 3);

  private final GeneratedTrack track = new GeneratedTrack("a", BadInputException::new, () -> {});

  @Test
  void aNodeIsAbsentBetweenItsFlights() {
    track.add(0, POINT);
    track.add(10, POINT);
    track.endFlight();
    track.add(20, POINT);
    track.add(30, POINT);
    Track finished = track.finish();
    assertThat(finished.pointAt(10)).isEqualTo(POINT);
    assertThat(finished.pointAt(15)).isNull();
    assertThat(finished.pointAt(25)).isEqualTo(POINT);
  }

  @Test
  void timesMustRiseFromZeroAcrossFlights() {
    assertThatThrownBy(() -> track.add(-Nanos.SECOND, POINT))
        .hasMessage("gave the node 'a' a waypoint at -1 s, which is before the start");
    track.add(0, POINT);
    track.add(Nanos.SECOND, POINT);
    track.endFlight();
    assertThatThrownBy(() -> track.add(Nanos.SECOND, POINT))
        .hasMessageEndingWith("at 1 s, which is not after the one at 1 s");
  }

  @ParameterizedTest
  @CsvSource({"NaN,0,0", "0,NaN,0", "0,0,NaN", "90.1,0,0", "0,-361,0", "0,0,-1001", "0,0,Infinity"})
  void impossiblePositionsAreRefused(double latDeg, double lonDeg, double altM) {
    assertThatThrownBy(() -> track.add(0, new GeoPoint(latDeg, lonDeg, altM)))
        .hasMessageContaining("an impossible position");
  }

  @Test
  void aTrackNeedsTwoWaypoints() {
    assertThatThrownBy(track::finish).hasMessageEndingWith("no waypoints");
    track.add(0, POINT);
    assertThatThrownBy(track::finish).hasMessageContaining("a flight of one waypoint");
  }
}
