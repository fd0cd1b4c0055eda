package io.skymesh.tracks.formats.table;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackFormat;
import java.io.IOException;
import java.util.List;

/**
 * The base of the formats that are tables. {@link CsvFormat} recognises them all and tells them
 * apart by their headers. The other formats let a user force a dialect on a table with any header.
 */
abstract class TableFormat implements TrackFormat {
  private final Dialect dialect;

  TableFormat(Dialect dialect) {
    this.dialect = dialect;
  }

  @Override
  public String name() {
    return dialect.formatName();
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(ColumnMap.KEY);
  }

  @Override
  public int priority(Settings settings) {
    return 0;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return false;
  }

  @Override
  public void read(TrackFile file, Settings settings, ReportSink sink) throws IOException {
    ColumnMap columns = settings.find(ColumnMap.KEY).orElse(ColumnMap.EMPTY);
    TableShape table = TableShape.of(file, columns);
    boolean isTable =
        file.isFormatForced()
            || table.header().score(columns) > 1
            || (!columns.choices().isEmpty() && !table.sample().isEmpty());
    if (!isTable) {
      throw ColumnMap.unknownFormat(sink);
    }
    TableReader.read(file, sink, table, columns, dialect);
  }
}
