package io.skymesh.scenario.loader;

import io.skymesh.api.config.Settings;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioEnvironment;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.terrain.Terrain;
import io.skymesh.core.terrain.TerrainSpec;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.files.ScenarioFiles;
import io.skymesh.scenario.files.SettingFiles;
import io.skymesh.scenario.nodes.AreaRows;
import io.skymesh.scenario.nodes.NodeList;
import io.skymesh.scenario.radios.BudgetCheck;
import io.skymesh.scenario.radios.LinkBudgets;
import io.skymesh.scenario.terrain.TerrainReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Gathers what radios need beyond their own keys: their plug-ins' files, and the terrain. */
final class EnvironmentReader {
  final LinkBudgets budgets;
  final TerrainReader terrain;

  private final SettingFiles settingFiles;
  private final List<String> warnings;

  EnvironmentReader(Settings scenario, ScenarioFiles files, List<String> warnings) {
    this.warnings = warnings;
    settingFiles = new SettingFiles(files, warnings);
    budgets = new LinkBudgets(settingFiles);
    terrain = new TerrainReader(scenario, files::locate, files::portableName, warnings);
  }

  /** Loads the tiles that the nodes and the jammers need, and warns of doubtful budgets. */
  RadioEnvironment finish(RunConfig config, NodeList nodeList, List<Fault> faults) {
    TerrainSpec spec = terrain.isGiven() ? loadTiles(config, nodeList, faults) : TerrainSpec.NONE;
    warnings.addAll(
        new BudgetCheck(
                budgets,
                config,
                nodeList.nodes(),
                nodeList.segments(),
                spec.isNone() ? null : new Terrain(spec))
            .warnings(faults));
    return new RadioEnvironment(spec, settingFiles.texts());
  }

  private TerrainSpec loadTiles(RunConfig config, NodeList nodeList, List<Fault> faults) {
    long untilNs = config.durationNs() + Scenario.LOOKAHEAD_NS;
    List<String> ids = new ArrayList<>();
    List<List<Segment>> flights = new ArrayList<>();
    double rangeM = 0;
    for (NodeSpec node : nodeList.nodes()) {
      if (!config.ground().isHost(node.address())) {
        ids.add(node.id());
        flights.add(nodeList.segments().get(node.address()));
        for (int index : node.radios()) {
          RadioSpec radio = config.radios().get(index);
          // Under a budget, interference and 'why' look at paths that are beyond the range too.
          double ownM =
              radio.budget() == null ? node.reach(index, radio).rangeM() : Double.POSITIVE_INFINITY;
          rangeM = index == config.ground().wire() ? rangeM : Math.max(rangeM, ownM);
        }
      }
    }
    for (Fault fault : faults) {
      if (fault.effect() instanceof Fault.Effect.Jammer jammer && jammer.place() != null) {
        ids.add("the jammer");
        flights.add(List.of(new Segment(0, untilNs, jammer.place(), jammer.place(), 0)));
      }
    }
    // The smallest earth bulges most, and so brings the most ground near a path.
    double earthRadiusM =
        config.radios().stream()
            .mapToDouble(radio -> radio.reach().earthRadiusM())
            .min()
            .orElseThrow();
    for (Feed feed : nodeList.feeds()) {
      terrain.addArea(
          "the area of " + feed.name(), AreaRows.of(Objects.requireNonNull(feed.area())));
    }
    return terrain.finish(ids, flights, rangeM, earthRadiusM, untilNs);
  }
}
