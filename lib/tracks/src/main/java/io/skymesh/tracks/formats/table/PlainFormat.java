package io.skymesh.tracks.formats.table;

/** The table that {@code skymesh tracks --out} writes: {@code id,time,lat,lon,alt_m}. */
public final class PlainFormat extends TableFormat {
  public PlainFormat() {
    super(Dialect.PLAIN);
  }
}
