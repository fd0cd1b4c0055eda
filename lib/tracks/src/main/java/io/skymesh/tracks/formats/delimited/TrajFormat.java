package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.util.regex.Pattern;

/** Tracktable's files of trajectories and of points. */
public final class TrajFormat implements TrackFormat {
  private static final Pattern SIGNATURE =
      Pattern.compile("\"?\\*[TP]\\*", Pattern.CASE_INSENSITIVE);

  @Override
  public String name() {
    return "traj";
  }

  @Override
  public int priority(Settings settings) {
    return 50;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return file.hasLineStarting(SIGNATURE);
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new TrajReader(sink).read(file);
  }
}
