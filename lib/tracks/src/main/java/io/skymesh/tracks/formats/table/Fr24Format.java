package io.skymesh.tracks.formats.table;

/** Flightradar24's tables, each of which holds one flight. */
public final class Fr24Format extends TableFormat {
  public Fr24Format() {
    super(Dialect.FR24);
  }
}
