package io.skymesh.tracks.formats.json;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.tracks.formats.mission.RouteBuilder;
import io.skymesh.tracks.formats.table.ColumnMap;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The base of the built-in JSON formats. The key that tells them apart can come anywhere in a large
 * file. So they share one reader, which finds out while reading which of them the file has.
 */
abstract class JsonFormat implements TrackFormat {
  private static final Pattern OBJECT_START = Pattern.compile("\\s*+(\\[\\s*+)?\\{\\s*+\"");

  @Override
  public List<Key<?>> keys() {
    return List.of(RouteBuilder.SPEED);
  }

  @Override
  public int priority(Settings settings) {
    return 80;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return OBJECT_START.matcher(file.head()).lookingAt();
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    String found = JsonReader.read(file, settings, sink);
    if (found == null) {
      throw ColumnMap.unknownFormat(sink);
    }
    sink.setFormatName(found);
  }
}
