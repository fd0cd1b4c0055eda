package io.skymesh.tracks.formats.json;

/** The answers of OpenSky's {@code /states} and {@code /tracks}. */
public final class OpenSkyJsonFormat extends JsonFormat {
  static final String NAME = "opensky-json";

  @Override
  public String name() {
    return NAME;
  }
}
