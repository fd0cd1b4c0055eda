package io.skymesh.tracks.formats.json;

/** The mission plans of QGroundControl. */
public final class QgcPlanFormat extends JsonFormat {
  static final String NAME = "qgc-plan";

  @Override
  public String name() {
    return NAME;
  }
}
