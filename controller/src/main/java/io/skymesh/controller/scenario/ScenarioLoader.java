package io.skymesh.controller.scenario;

import io.skymesh.core.Json;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Loads a scenario. {@code run} and {@code validate} share it, and so make the same checks. */
public final class ScenarioLoader {
  static final String LONGEST_RUN = "720h";

  /** Roles look this far past the time that they have reached. */
  public static final long LOOKAHEAD_NS = 2 * Nanos.SECOND;

  private static final int VERSION = 1;

  private ScenarioLoader() {}

  /**
   * Reads, overrides and checks.
   *
   * @throws BadInputException with the file, line and key of the first fault
   */
  public static Scenario load(Path file, List<String> overrides, Catalog catalog) {
    Value root = YamlReader.read(file);
    if (!root.isMapping()) {
      throw root.fault("not a scenario: expected the keys duration, radios, nodes and network");
    }
    overrides.forEach(assignment -> Overrides.apply(root, assignment));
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
        "radios",
        "nodes",
        "network",
        "traffic",
        "apps",
        "events");
    Value name =
        root.get("name", String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""));
    root.entries().put("name", name);
    long durationNs = root.get("duration").timeNs("1ms", LONGEST_RUN);
    long seed = root.get("seed", "1").integer(Long.MIN_VALUE, Long.MAX_VALUE);
    Transport transport = root.get("transport", "auto").oneOf("transport", Transport.class);
    List<String> warnings = new ArrayList<>();
    List<RadioSpec> radios = RadioReader.read(root.get("radios"));
    NetworkSpec network = new NetworkReader(radios, catalog, warnings).read(root.get("network"));
    RunRules rules = new RunRules(seed, durationNs, radios, network);

    Roll roll = new Roll(rules);
    Map<String, Path> files =
        new NodeReader(file, root.section("origin"), rules, roll, warnings).read(root.get("nodes"));
    List<Flow> flows = new TrafficReader(rules, roll, warnings).read(root.list("traffic"));
    List<App> apps = new AppReader(durationNs, roll).read(root.list("apps"));
    for (Value event : root.list("events")) {
      applyEvent(event.allow("at", "stop"), roll, durationNs, warnings);
    }
    Scenario.Source source = new Scenario.Source(Json.pretty(root.plain()), files);
    return new Scenario(
        Words.printable(name.text()),
        rules,
        transport,
        roll.nodes(),
        roll.segments(),
        flows,
        apps,
        warnings,
        source);
  }

  private static void applyEvent(Value event, Roll roll, long durationNs, List<String> warnings) {
    long atNs = event.get("at").timeNs("0s", LONGEST_RUN);
    roll.stop(roll.find(event.get("stop")), atNs);
    if (atNs >= durationNs) {
      warnings.add(
          event.get("at").describe("never happens: the run ends at " + Words.seconds(durationNs)));
    }
  }
}
