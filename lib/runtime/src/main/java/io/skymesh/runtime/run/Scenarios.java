package io.skymesh.runtime.run;

import io.skymesh.report.figures.Figures;
import io.skymesh.scenario.LoadContext;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.loader.ScenarioLoader;
import io.skymesh.scenario.loader.ScenarioSchema;
import java.nio.file.Path;
import java.util.List;

/** Loads scenarios whose {@code expect} can name the figures of the report. */
public final class Scenarios {
  private Scenarios() {}

  /** The JSON Schema of a scenario. */
  public static String schema() {
    return ScenarioSchema.json(Figures.all());
  }

  public static Scenario load(Path file, List<String> overrides) {
    return load(file, overrides, LoadContext.QUIET);
  }

  public static Scenario load(Path file, List<String> overrides, LoadContext context) {
    return ScenarioLoader.load(file, overrides, Figures.all(), context);
  }
}
