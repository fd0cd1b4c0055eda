package io.skymesh.controller.scenario;

import io.skymesh.core.Json;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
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
  static final String LONGEST_RUN = "720h";

  /** Roles look this far past the time that they have reached. */
  public static final long LOOKAHEAD_NS = 2 * Nanos.SECOND;

  private static final int VERSION = 1;
  private static final int MOST_SHARDS = 32;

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
    Value root = YamlReader.read(file);
    if (!root.isMapping()) {
      throw root.fault("not a scenario: expected the keys duration, radios, nodes and network");
    }
    overrides.forEach(assignment -> Overrides.apply(root, assignment));
    checkKeys(root);
    Value name =
        root.get("name", String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""));
    root.entries().put("name", name);
    long durationNs = root.get("duration").timeNs("1ms", LONGEST_RUN);
    long seed = root.get("seed", "1").integer(Long.MIN_VALUE, Long.MAX_VALUE);
    Transport transport = root.get("transport", "auto").oneOf("transport", Transport.class);
    List<String> warnings = new ArrayList<>();
    List<RadioSpec> radios =
        RadioReader.read(
            root.get("radios"),
            catalog.traitsOf(root.section("network").get("routing", "").text()));
    NetworkSpec network = new NetworkReader(radios, catalog, warnings).read(root.get("network"));
    Places places = Places.around(root.section("origin"));
    RunRules rules =
        new RunRules(
            seed,
            durationNs,
            radios,
            network,
            (int) root.get("shards", "1").integer(1, MOST_SHARDS),
            WeatherReader.read(root, places, radios.get(network.radio()), durationNs));

    Roll roll = new Roll(rules);
    TrackFiles trackFiles = new TrackFiles(file, context, places, rules, warnings);
    new NodeReader(trackFiles, places, rules, roll).read(root.get("nodes"));
    Mission mission = MissionReader.read(root.section("mission"), rules, roll.nodes(), warnings);
    TrafficReader traffic = new TrafficReader(rules, roll, warnings);
    List<Flow> flows = traffic.read(root.list("traffic"), mission);
    List<App> apps = new AppReader(durationNs, roll).read(root.list("apps"));
    EventReader events = new EventReader(rules, roll, places, warnings);
    events.read(root.list("events"));
    Scenario.Source source = new Scenario.Source(Json.pretty(root.plain()), trackFiles.files());
    return new Scenario(
        Words.printable(name.text()),
        rules,
        transport,
        roll.nodes(),
        roll.segments(),
        flows,
        mission.with(traffic.casts(), new GatewayReader(rules, roll.nodes()).read(root)),
        events.faults(),
        apps,
        events.deletions(),
        warnings,
        places.frame(),
        source,
        TimeScale.read(root.get("timeScale", "1")),
        ExpectationReader.read(root.section("expect")));
  }

  private static void checkKeys(Value root) {
    Value version = root.get("version", "1");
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
