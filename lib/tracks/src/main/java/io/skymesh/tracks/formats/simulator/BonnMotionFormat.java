package io.skymesh.tracks.formats.simulator;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;

/** BonnMotion's movement files. */
public final class BonnMotionFormat implements TrackFormat {

  @Override
  public String name() {
    return "bonnmotion";
  }

  @Override
  public int priority(Settings settings) {
    return 10;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return BonnMotionReader.recognises(file.firstDataLines());
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new BonnMotionReader(sink).read(file);
  }
}
