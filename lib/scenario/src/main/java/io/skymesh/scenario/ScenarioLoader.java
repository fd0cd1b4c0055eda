package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Loads a scenario. {@code run} and {@code validate} share it, and so make the same checks. */
public final class ScenarioLoader {
  static final String MAX_DURATION = "720h";

  /** Roles look this far past the time that they have reached. */
  public static final long LOOKAHEAD_NS = 2 * Nanos.SECOND;

  private static final int VERSION = 1;
  private static final int MAX_SHARDS = 32;

  /**
   * What loading needs beyond the file.
   *
   * @param folders where to look for track files that are not beside the scenario
   * @param progress is told what share of some track files has been read
   */
  public record Context(List<Path> folders, DoubleConsumer progress) {
    public static final Context QUIET = new Context(List.of(), _ -> {});
  }

  private ScenarioLoader() {}

  /**
   * Reads, overrides and checks.
   *
   * @throws BadInputException with the file, line and key of the first fault
   */
  public static Scenario load(Path file, List<String> overrides, Catalog catalog) {
    return load(file, overrides, catalog, Context.QUIET);
  }

  public static Scenario load(Path file, List<String> overrides, Catalog catalog, Context context) {
    ConfigValue root = YamlReader.read(file);
    if (!root.isMapping()) {
      throw root.fault("not a scenario: expected the keys duration, radios, nodes and network");
    }
    overrides.forEach(assignment -> Overrides.apply(root, assignment));
    checkKeys(root);
    ConfigValue name =
        root.get("name", String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""));
    root.entries().put("name", name);
    long durationNs = root.get("duration").timeNs("1ms", MAX_DURATION);
    long seed = root.get("seed", "1").integer(Long.MIN_VALUE, Long.MAX_VALUE);
    Transport transport = root.get("transport", "auto").oneOf("transport", Transport.class);
    List<String> warnings = new ArrayList<>();
    List<RadioSpec> radios =
        RadioReader.read(
            root.get("radios"),
            catalog.traitsOf(root.section("network").get("routing", "").text()));
    NetworkSpec network = new NetworkReader(radios, catalog, warnings).read(root.get("network"));
    PositionReader places = PositionReader.around(root.section("origin"));
    RunConfig config =
        new RunConfig(
            seed,
            durationNs,
            radios,
            network,
            (int) root.get("shards", "1").integer(1, MAX_SHARDS),
            WeatherReader.read(root, places, radios.get(network.radio()), durationNs));

    NodeList nodeList = new NodeList(config);
    TrackFiles trackFiles = new TrackFiles(file, context, places, config, warnings);
    new NodeReader(trackFiles, places, config, nodeList).read(root.get("nodes"));
    Mission mission =
        MissionReader.read(root.section("mission"), config, nodeList.nodes(), warnings);
    TrafficReader traffic = new TrafficReader(config, nodeList, warnings);
    List<Flow> flows = traffic.read(root.list("traffic"), mission);
    List<App> apps = new AppReader(durationNs, nodeList).read(root.list("apps"));
    EventReader events = new EventReader(config, nodeList, places, warnings);
    events.read(root.list("events"));
    Scenario.Source source = new Scenario.Source(Json.pretty(root.plain()), trackFiles.files());
    return new Scenario(
        Text.printable(name.text()),
        config,
        transport,
        nodeList.nodes(),
        nodeList.segments(),
        flows,
        mission.with(traffic.casts(), new GatewayReader(config, nodeList.nodes()).read(root)),
        events.faults(),
        apps,
        events.deletions(),
        warnings,
        places.frame(),
        source,
        TimeScale.read(root.get("timeScale", "1")),
        ExpectationReader.key(catalog.figures()).type().read(root.section("expect")));
  }

  private static void checkKeys(ConfigValue root) {
    ConfigValue version = root.get("version", "1");
    if (version.integer(1, Integer.MAX_VALUE) > VERSION) {
      throw version.fault("this Skymesh reads scenarios up to version " + VERSION);
    }
    root.allow(
        "version",
        "name",
        "duration",
        "seed",
        "origin",
        "transport",
        "shards",
        "radios",
        "nodes",
        "network",
        "weather",
        "mission",
        "gateways",
        "transfers",
        "traffic",
        "apps",
        "events",
        "timeScale",
        "expect");
  }
}
