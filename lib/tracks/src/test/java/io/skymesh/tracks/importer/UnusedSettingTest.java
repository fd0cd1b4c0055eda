package io.skymesh.tracks.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportOptions;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A setting of a format that reads none of an import's files. */
class UnusedSettingTest {
  private static final String CSV = "id,time,lat,lon,alt_m\na,0,39,-96,100\na,10,39.001,-96,100\n";

  private static List<String> warnings(Map<String, String> flags) {
    return TrackImporter.read(
            List.of(InputFile.of("t.csv", CSV.getBytes(StandardCharsets.UTF_8))),
            ImportOptions.ofFlags(flags, FlatFrame.DEFAULT, 1),
            _ -> {})
        .diagnostics()
        .lines();
  }

  @Test
  void onlyASettingThatNoFileUsesGetsAWarning() {
    assertThat(warnings(Map.of("speed", "10m/s")))
        .anyMatch(line -> line.startsWith("--speed has no effect"));
    assertThat(warnings(Map.of("columns", "lat=lat")))
        .noneMatch(line -> line.contains("no effect"));
  }
}
