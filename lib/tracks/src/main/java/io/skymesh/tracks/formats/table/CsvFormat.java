package io.skymesh.tracks.formats.table;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.TrackFile;

/** Any table. This is the format of last resort for a text file. */
public final class CsvFormat extends TableFormat {
  public CsvFormat() {
    super(Dialect.GENERIC);
  }

  /** A user who says which column is which has a table, unless the file is JSON or XML. */
  @Override
  public int priority(Settings settings) {
    return settings.has(ColumnMap.KEY) ? 70 : 0;
  }

  @Override
  public boolean recognises(TrackFile file) {
    return true;
  }
}
