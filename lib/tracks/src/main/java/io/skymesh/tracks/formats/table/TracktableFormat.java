package io.skymesh.tracks.formats.table;

import java.util.List;

/** Tables of points from Tracktable or from the FAA's ASDI feed. */
public final class TracktableFormat extends TableFormat {
  public TracktableFormat() {
    super(Dialect.TRACKTABLE);
  }

  @Override
  public List<String> aliases() {
    return List.of("asdi");
  }
}
