package io.skymesh.tracks.formats.json;

/** The trace files of readsb, each of which holds one aircraft's day. */
public final class ReadsbTraceFormat extends JsonFormat {
  static final String NAME = "readsb-trace";

  @Override
  public String name() {
    return NAME;
  }
}
