package io.skymesh.tracks.formats.table;

/** OpenSky's tables of state vectors. */
public final class OpenSkyCsvFormat extends TableFormat {
  public OpenSkyCsvFormat() {
    super(Dialect.OPENSKY);
  }
}
