package io.skymesh.tracks.formats.xml;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.tracks.formats.mission.RouteBuilder;
import java.io.IOException;
import java.util.List;

/** KML, and KMZ, which is KML in a zip file. */
public final class KmlFormat implements TrackFormat {

  @Override
  public String name() {
    return "kml";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RouteBuilder.SPEED);
  }

  @Override
  public List<String> aliases() {
    return List.of("kmz");
  }

  @Override
  public int priority(Settings settings) {
    return 90;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return XmlReader.rootElement(file).equalsIgnoreCase("kml");
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    new KmlReader(file, settings, sink).read();
  }
}
