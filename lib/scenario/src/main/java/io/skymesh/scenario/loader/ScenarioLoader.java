package io.skymesh.scenario.loader;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioEnvironment;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.App;
import io.skymesh.scenario.Diagnostics;
import io.skymesh.scenario.ExpectableFigure;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.LoadContext;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeScale;
import io.skymesh.scenario.WindowReader;
import io.skymesh.scenario.events.EventReader;
import io.skymesh.scenario.events.WeatherReader;
import io.skymesh.scenario.expect.ExpectationReader;
import io.skymesh.scenario.files.ScenarioFiles;
import io.skymesh.scenario.network.GroundReader;
import io.skymesh.scenario.network.NetworkReader;
import io.skymesh.scenario.nodes.BudgetRanges;
import io.skymesh.scenario.nodes.FeedReader;
import io.skymesh.scenario.nodes.GroundLevel;
import io.skymesh.scenario.nodes.NodeList;
import io.skymesh.scenario.nodes.NodeReader;
import io.skymesh.scenario.nodes.PositionReader;
import io.skymesh.scenario.nodes.TrackFiles;
import io.skymesh.scenario.radios.LinkBudgets;
import io.skymesh.scenario.radios.RadioReader;
import io.skymesh.scenario.terrain.TerrainReader;
import io.skymesh.scenario.traffic.AppReader;
import io.skymesh.scenario.traffic.GatewayReader;
import io.skymesh.scenario.traffic.MissionReader;
import io.skymesh.scenario.traffic.TrafficReader;
import io.skymesh.scenario.yaml.Overrides;
import io.skymesh.scenario.yaml.YamlReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Loads a scenario. {@code run} and {@code validate} share it, and so make the same checks. */
public final class ScenarioLoader {
  public static final String ALLOW_UNUSED = "allowUnused";

  private static final int FORMAT_VERSION = 1;

  private static final Key<Integer> VERSION =
      Key.of("version", ValueType.integer(1, FORMAT_VERSION), "1", "The version of this format.");
  private static final Key<String> NAME =
      Key.optional(
          "name",
          ValueType.text(),
          "Names the run and its folder. The default is the file's name.");
  private static final Key<Long> WARMUP =
      Key.of(
          "warmup",
          WindowReader.TIME,
          "0s",
          "Figures leave out the packets that are sent before this time.");
  private static final Key<Long> SEED =
      Key.of(
          "seed",
          ValueType.longInteger(Long.MIN_VALUE, Long.MAX_VALUE),
          "1",
          "The seed of every random draw.");
  static final Key<Transport> TRANSPORT =
      Key.of(
          "transport",
          ValueType.choice("transport", Transport.class),
          "auto",
          "How frames travel from the nodes to the channel emulator.");
  static final Key<Integer> SHARDS =
      Key.of(
          "shards",
          ValueType.integer(1, 32),
          "1",
          "The number of parts into which the channel emulator is split.");

  private ScenarioLoader() {}

  /**
   * Reads a file, applies the overrides of {@code --set}, and checks the result.
   *
   * @throws BadInputException with the file, line and key of the first fault
   */
  public static Scenario load(
      Path file, List<String> overrides, List<? extends ExpectableFigure> figures) {
    return load(file, overrides, figures, LoadContext.QUIET);
  }

  public static Scenario load(
      Path file,
      List<String> overrides,
      List<? extends ExpectableFigure> figures,
      LoadContext context) {
    ConfigValue root = readTree(file, overrides);
    Settings settings = type(figures).read(root);
    ConfigValue name = settings.value(NAME, defaultName(file));
    root.entries().put(NAME.name(), name);
    RunLength length = RunLength.read(settings);
    List<String> warnings = new ArrayList<>();
    Settings networkKeys = settings.get(NetworkReader.KEY);
    GroundReader ground = new GroundReader(settings);
    PositionReader positions = settings.get(PositionReader.ORIGIN);
    ScenarioFiles files = new ScenarioFiles(file, context.folders());
    EnvironmentReader environment = new EnvironmentReader(settings, files, warnings);
    LinkBudgets budgets = environment.budgets;
    RunConfig config = readConfig(settings, length, ground, positions, budgets, warnings);
    NodeList nodeList = new NodeList(config);
    GroundLevel groundLevel = GroundLevel.of(environment.terrain, config);

    TrackFiles trackFiles =
        new TrackFiles(files, context.progress(), positions, config, budgets, warnings);
    NodeReader nodeReader =
        new NodeReader(
            trackFiles,
            new FeedReader(files, nodeList, environment.terrain.isGiven(), warnings),
            positions,
            groundLevel,
            budgets,
            config,
            nodeList);
    nodeReader.read(settings.get(NodeReader.KEY));
    config = ground.readNodes(BudgetRanges.apply(config, budgets, nodeList), nodeList, warnings);
    Mission mission = MissionReader.read(settings.get(MissionReader.KEY), config, nodeList.nodes());
    warnings.addAll(NetworkReader.checkProtocol(networkKeys, config.network(), mission));
    TrafficReader traffic = new TrafficReader(config, nodeList, files, warnings);
    List<Flow> flows = traffic.read(settings.get(TrafficReader.KEY), mission);
    List<App> apps = new AppReader(config, nodeList).read(settings.get(AppReader.KEY));
    EventReader events = new EventReader(config, nodeList, positions, groundLevel, warnings);
    events.read(settings.get(EventReader.KEY));
    RadioEnvironment radioEnvironment = environment.finish(config, nodeList, events.faults());
    long warmupNs = warmupNs(settings, length.maxNs());
    List<Expectation> expectations =
        new ExpectationReader(figures, config, nodeList, apps, warnings).read(settings, warmupNs);
    List<Gateway> gateways = new GatewayReader(config, nodeList.nodes()).read(settings);

    Diagnostics diagnostics =
        new UnusedKeyCheck(settings, config, nodeList.nodes())
            .diagnose(warnings, nodeReader.usedOrigin(), budgets, events.faults());

    return new Scenario(
            Text.printable(name.text()),
            config.withSnapshotsAt(edgesNs(length.maxNs(), warmupNs, expectations)),
            settings.get(TRANSPORT),
            nodeList.nodes(),
            nodeList.segments(),
            flows,
            mission.with(traffic.groupFlows(), gateways),
            events.faults(),
            events.stops(),
            apps,
            events.deletions(),
            diagnostics,
            positions.frame(),
            new Scenario.Source(Json.pretty(root.plain()), files.files()),
            settings.get(TimeScale.KEY),
            expectations,
            warmupNs,
            radioEnvironment,
            nodeList.feeds())
        .endingAt(length.stoppedNs());
  }

  private static ConfigValue readTree(Path file, List<String> overrides) {
    ConfigValue root = YamlReader.read(file);
    if (!root.isMapping()) {
      throw root.fault("not a scenario: expected the keys duration, radios, nodes and network");
    }
    overrides.forEach(assignment -> Overrides.apply(root, assignment));
    checkVersion(root);
    return root;
  }

  /** Reads what does not depend on the nodes. */
  private static RunConfig readConfig(
      Settings settings,
      RunLength length,
      GroundReader ground,
      PositionReader positions,
      LinkBudgets budgets,
      List<String> warnings) {
    long durationNs = length.maxNs();
    Settings networkKeys = settings.get(NetworkReader.KEY);
    List<RadioSpec> radios =
        RadioReader.read(
            settings.value(RadioReader.KEY),
            NetworkReader.radioDefaults(networkKeys, settings.has(GroundReader.KEY)),
            budgets,
            warnings);
    NetworkSpec network =
        new NetworkReader(radios, warnings)
            .read(
                networkKeys,
                ground.readRadios(radios, length.untilStopped() ? Nanos.SECOND : durationNs));
    return new RunConfig(
        settings.get(SEED),
        durationNs,
        radios,
        network,
        settings.get(SHARDS),
        WeatherReader.read(settings, positions, radios, radios.get(network.radio()), durationNs),
        List.of(),
        length.untilStopped());
  }

  private static String defaultName(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  private static long warmupNs(Settings settings, long durationNs) {
    if (settings.get(WARMUP) >= durationNs) {
      throw settings.fault(
          WARMUP, "is not before the end of the run, at " + Text.seconds(durationNs));
    }
    return settings.get(WARMUP);
  }

  /** The times within the run at which a span starts or ends. */
  private static List<Long> edgesNs(
      long durationNs, long warmupNs, List<Expectation> expectations) {
    return Scenario.measuredSpans(durationNs, warmupNs, expectations).stream()
        .flatMap(span -> Stream.of(span.startNs(), span.endNs()))
        .filter(timeNs -> timeNs > 0 && timeNs < durationNs)
        .distinct()
        .sorted()
        .toList();
  }

  /** The type of a whole scenario. */
  static ValueType<Settings> type(List<? extends ExpectableFigure> figures) {
    return ValueType.section(
        VERSION,
        NAME,
        RunLength.DURATION,
        RunLength.MAX_DURATION,
        RunLength.STOPPED_AT,
        WARMUP,
        SEED,
        PositionReader.ORIGIN,
        TRANSPORT,
        SHARDS,
        KeyUsageCollector.ALLOW_UNUSED,
        RadioReader.KEY,
        NodeReader.KEY,
        NetworkReader.KEY,
        GroundReader.KEY,
        WeatherReader.KEY,
        TerrainReader.KEY,
        MissionReader.KEY,
        GatewayReader.GATEWAYS,
        GatewayReader.TRANSFERS,
        TrafficReader.KEY,
        AppReader.KEY,
        EventReader.KEY,
        TimeScale.KEY,
        ExpectationReader.key(figures));
  }

  /** The version is checked before the other keys, because a later version may have new ones. */
  private static void checkVersion(ConfigValue root) {
    ConfigValue version = root.entries().get(VERSION.name());
    if (version != null && ValueType.integer(1, Integer.MAX_VALUE).read(version) > FORMAT_VERSION) {
      throw version.fault("this Skymesh reads scenarios up to version " + FORMAT_VERSION);
    }
  }
}
