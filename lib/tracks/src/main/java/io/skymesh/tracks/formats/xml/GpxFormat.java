package io.skymesh.tracks.formats.xml;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.tracks.formats.mission.RouteBuilder;
import java.io.IOException;
import java.util.List;

/** GPX 1.0 and 1.1. */
public final class GpxFormat implements TrackFormat {

  @Override
  public String name() {
    return "gpx";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RouteBuilder.SPEED);
  }

  @Override
  public int priority(Settings settings) {
    return 90;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return XmlReader.rootElement(file).equalsIgnoreCase("gpx");
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new GpxReader(file, settings, sink).read();
  }
}
