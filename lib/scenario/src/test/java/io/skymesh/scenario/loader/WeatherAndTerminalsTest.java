package io.skymesh.scenario.loader;

import static io.skymesh.scenario.loader.Samples.TWO_NODES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.BadInputException;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeatherAndTerminalsTest {
  private static final String CELL = "weather=[{at: {lat: 0, lon: 10}, radius: 20km}]";
  @TempDir Path folder;

  @Test
  void aCellDriftsAtItsSpeedFromItsStart() throws IOException {
    WeatherCell cell =
        Samples.load(
                folder,
                TWO_NODES,
                CELL,
                "weather.0.heading=90deg",
                "weather.0.speed=100kt",
                "weather.0.start=2s")
            .config()
            .weather()
            .getFirst();
    assertThat(cell.existsAt(Nanos.SECOND)).isFalse();
    assertThat(cell.topM()).isEqualTo(15_000);
    // 100 kt for an hour is 185.2 km, and a degree of the mean sphere 111.195 km.
    GeoPoint later = Fix.of(cell.centreAt(3_602 * Nanos.SECOND), 0).geo();
    assertThat(later.lonDeg()).isCloseTo(10 + 185.2 / 111.195, within(1e-4));
    assertThat(later.latDeg()).isCloseTo(0, within(1e-9));
  }

  @Test
  void freezingKeepsThoseWhoArePresentWhereTheyAre() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "id,time,lat,lon,alt_m\nx,0,0,0,900\nx,100,0,2,900\ny,0,1,1,900\ny,10,1,1,900\n");
    Scenario scenario = Samples.load(folder, TWO_NODES, "nodes.2={tracks: t.csv, freeze: 25s}");
    assertThat(scenario.ids()).containsExactly("a", "b", "x");
    assertThat(scenario.segments().get(2))
        .isNotEmpty()
        .allSatisfy(
            segment -> {
              assertThat(segment.from().lonDeg()).isCloseTo(0.5, within(1e-9));
              assertThat(segment.to()).isEqualTo(segment.from());
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "weather.0.radius=20|weather.0.radius",
        "weather.0.radius=501km|500km",
        "weather.0.base=16km|is not below the top",
        "weather.0.speed=3kt|needs both 'heading' and 'speed'",
        "weather.0.at.alt=1km|unknown key 'alt'",
        "network={radio: adsb}|blocks only directional radios",
        "nodes.0.terminals=33|nodes.0.terminals",
        "nodes.0={id: a, at: {x: 0m, y: 0m}, radios: [adsb], terminals: 2}|is for nodes with a"
            + " directional radio",
        "network.topology.predict=6min|5min",
        "network.topology.avoidWeather=maybe|avoidWeather"
      })
  void namesWhatIsWrong(String override, String message) {
    assertThatThrownBy(() -> Samples.load(folder, TWO_NODES, CELL, override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
