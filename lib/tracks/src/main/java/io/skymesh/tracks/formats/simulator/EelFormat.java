package io.skymesh.tracks.formats.simulator;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.util.regex.Pattern;

/** The location events of EMANE's event log. */
public final class EelFormat implements TrackFormat {
  private static final Pattern SIGNATURE =
      Pattern.compile("\\S{1,40}\\s+nem:\\d+\\s+[a-z]", Pattern.CASE_INSENSITIVE);

  @Override
  public String name() {
    return "eel";
  }

  @Override
  public int priority(Settings settings) {
    return 20;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return file.hasLineStarting(SIGNATURE);
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new EelReader(sink).read(file);
  }
}
