package io.skymesh.scenario;

import io.skymesh.core.scenario.Setting;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The protocols that a scenario may name.
 *
 * @param positionReportBytes the length of the frame on which topology depends
 */
public record Catalog(
    Map<String, Routing> routing,
    Set<String> topology,
    int positionReportBytes,
    List<? extends ExpectableFigure> figures) {
  /** What a routing protocol says of itself. */
  public record Routing(
      boolean needsDirectional,
      boolean needsOmni,
      boolean usesBackbone,
      boolean usesPriorities,
      boolean overhears,
      List<Setting> settings) {
    static final Routing PLAIN = new Routing(false, false, false, false, false, List.of());
  }

  Routing traitsOf(String name) {
    return routing.getOrDefault(name, Routing.PLAIN);
  }
}
