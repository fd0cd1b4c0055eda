package io.skymesh.tracks.formats.simulator;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** The mobility scripts of ns-2. */
public final class Ns2Format implements TrackFormat {
  private static final Pattern SIGNATURE =
      Pattern.compile("\\$(ns_?\\s+at\\s|node_?\\s*\\()", Pattern.CASE_INSENSITIVE);

  @Override
  public String name() {
    return "ns2";
  }

  @Override
  public List<String> aliases() {
    return List.of("ns-2");
  }

  @Override
  public int priority(Settings settings) {
    return 30;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return file.hasLineStarting(SIGNATURE);
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new Ns2Reader(sink).read(file);
  }
}
