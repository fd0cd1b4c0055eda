package io.skymesh.tracks.formats.json;

/** The {@code aircraft.json} snapshots of readsb and dump1090. */
public final class ReadsbAircraftFormat extends JsonFormat {
  static final String NAME = "readsb-aircraft";

  @Override
  public String name() {
    return NAME;
  }
}
