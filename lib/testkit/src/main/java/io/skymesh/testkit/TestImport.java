package io.skymesh.testkit;

import io.skymesh.api.config.Settings;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/**
 * Reads one file, which the test holds in memory, with a track format.
 *
 * <pre>{@code
 * TestImport file = TestImport.read(new MyFormat(), Map.of(), "N1 0 39.0 -96.0\nN1 oops\n");
 * assertTrue(file.isRecognised());
 * assertEquals(39.0, file.reports().get("N1").get(0).point().latDeg());
 * assertEquals(List.of(2L), file.brokenLines());
 * }</pre>
 *
 * <p>The result is what the format has reported, before Skymesh would sort, clean and filter it.
 * The file's name is {@code test}, the time zone is UTC, the default altitude is 0, and flat points
 * lie in {@link FlatFrame#DEFAULT}. {@link ReportSink#parseTimeNs} understands only ISO 8601
 * instants, and numbers, which count seconds unless the format gives a unit.
 */
public final class TestImport {
  private final MemoryTrackFile file;
  private final ReportRecorder recorder = new ReportRecorder();
  private final boolean recognised;

  private TestImport(TrackFormat format, Map<String, ?> settings, byte[] content) {
    file = new MemoryTrackFile(content);
    recognised = format.recognises(file);
    Settings checked = Settings.of(settings, format.keys());
    try {
      if (recognised) {
        format.read(file, checked, recorder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Offers a text file to a format, which reads the file if it recognises it.
   *
   * @param settings the format's settings, written as in a scenario
   * @throws BadInputException if a setting is unknown or wrong, or if the format refuses the file
   */
  public static TestImport read(TrackFormat format, Map<String, ?> settings, String text) {
    return read(format, settings, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Does the same for a binary file. */
  public static TestImport read(TrackFormat format, Map<String, ?> settings, byte[] content) {
    return new TestImport(format, settings, content.clone());
  }

  /** Whether the format has recognised the file. If it has not, there are no reports. */
  public boolean isRecognised() {
    return recognised;
  }

  /** Each aircraft's reports, by id, in the order in which the format has left them. */
  public Map<String, List<Waypoint>> reports() {
    return recorder.reports();
  }

  /** The lines, counted from 1, for which the format has thrown {@link BrokenRowException}. */
  public List<Long> brokenLines() {
    return file.brokenLines();
  }

  /** The warnings that the format has given the user. */
  public List<String> warnings() {
    return recorder.warnings();
  }
}
