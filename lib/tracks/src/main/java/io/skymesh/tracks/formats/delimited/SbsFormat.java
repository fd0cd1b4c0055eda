package io.skymesh.tracks.formats.delimited;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.util.regex.Pattern;

/** SBS-1 (BaseStation) messages, as an ADS-B decoder serves them on port 30003. */
public final class SbsFormat implements TrackFormat {
  private static final Pattern SIGNATURE =
      Pattern.compile("\"?(MSG|MLAT)\\W{1,5}[1-8]\\W", Pattern.CASE_INSENSITIVE);

  @Override
  public String name() {
    return "sbs";
  }

  @Override
  public int priority(Settings settings) {
    return 40;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return file.hasLineStarting(SIGNATURE);
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new SbsReader(sink).read(file);
  }
}
