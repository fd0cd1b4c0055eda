package io.skymesh.tracks.mobility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.MobilityContext;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.TrackGenerator;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.mobility.WaypointSink;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AirlineModelTest {
  private static Track generate(TrackGenerator generator, int index) {
    List<List<Waypoint>> flights = new ArrayList<>();
    List<Waypoint> flight = new ArrayList<>();
    generator.generate(
        "SKY" + index,
        index,
        new WaypointSink() {
          @Override
          public void add(long timeNs, GeoPoint point) {
            flight.add(new Waypoint(timeNs, point));
          }

          @Override
          public void endFlight() {
            flights.add(List.copyOf(flight));
            flight.clear();
          }
        });
    return new Track("SKY" + index, flights);
  }

  @Test
  void airlinersAreUnderWayAtTheStartAndFlyLikeAirlinersBetweenAirports() {
    Collection<Airport> airports = Airport.all().values();
    assertThat(airports).hasSize(60);
    List<GeoPoint> airportPoints = airports.stream().map(Airport::point).toList();
    MobilityModel model = new AirlineModel();
    TrackGenerator generator =
        model.create(
            Settings.of(Map.of(), model.keys()),
            new MobilityContext(1, 100, 720 * Nanos.MINUTE, FlatFrame.DEFAULT));
    for (int i = 0; i < 100; i++) {
      Track track = generate(generator, i);
      assertThat(track.flights().getFirst().getFirst().timeNs()).isZero();
      assertThat(track.flights().getFirst().getFirst().point()).isNotIn(airportPoints);
      assertThat(track.flights())
          .hasSizeGreaterThan(1)
          .allSatisfy(flight -> assertThat(flight.getLast().point()).isIn(airportPoints));
      assertThat(track.flights().get(1).getFirst().point())
          .isEqualTo(track.flights().get(0).getLast().point());
      for (Segment segment : track.segments(0, Long.MAX_VALUE)) {
        double seconds = Nanos.toSeconds(segment.endNs() - segment.startNs());
        assertThat(segment.from().up().angleRad(segment.to().up()) * Sphere.RADIUS_M / seconds)
            .isBetween(160.0, 251.0);
        assertThat((segment.to().altM() - segment.from().altM()) / seconds).isBetween(-10.0, 12.0);
        assertThat(segment.to().altM()).isBetween(0.0, 12_200.0);
        assertThat(segment.bankRad()).isCloseTo(0, within(1e-6));
      }
    }
  }
}
