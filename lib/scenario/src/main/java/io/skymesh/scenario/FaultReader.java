package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Seeds;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Reads an event that is a fault, of a scenario or of a live run. */
public final class FaultReader {
  /** The keys of an event of which it has exactly one. */
  static final List<String> KINDS =
      List.of("stop", "restart", "cut", "degrade", "jam", "outage", "hostility");

  private static final Map<String, List<String>> DETAILS =
      Map.of(
          "stop",
          List.of("for"),
          "restart",
          List.of(),
          "cut",
          List.of("for", "radio"),
          "degrade",
          List.of("for", "radio", "loss", "ber"),
          "jam",
          List.of("for", "radio", "loss", "radius"),
          "outage",
          List.of("for", "radio", "except", "rate", "slot"),
          "hostility",
          List.of("for", "except", "rate", "slot"));

  private final RunConfig config;
  private final List<NodeSpec> nodes;
  private final PositionReader places;

  /**
   * What an event does.
   *
   * @param restarted the node that it restarts; -1 if none
   */
  public record Outcome(List<Fault> faults, int restarted) {}

  FaultReader(RunConfig config, List<NodeSpec> nodes, PositionReader places) {
    this.config = config;
    this.nodes = nodes;
    this.places = places;
  }

  /** Reads the text of an event that has no {@code at}. */
  public static Outcome live(Scenario scenario, String text, int id, long atNs) {
    ConfigValue event = YamlReader.read(text, "fault", "");
    event.forbid("a live fault starts at once", "at");
    event.forbid("only a scenario can do that", "deletePod");
    return new FaultReader(
            scenario.config(), scenario.nodes(), new PositionReader(scenario.places()))
        .read(allow(event), id, atNs);
  }

  static ConfigValue allow(ConfigValue event) {
    return event.allow(
        "at",
        "stop",
        "restart",
        "cut",
        "degrade",
        "jam",
        "outage",
        "hostility",
        "deletePod",
        "for",
        "radio",
        "loss",
        "ber",
        "radius",
        "except",
        "rate",
        "slot");
  }

  Outcome read(ConfigValue event, int id, long atNs) {
    List<String> kinds = KINDS.stream().filter(event::has).toList();
    if (kinds.size() != 1) {
      throw event.fault("an event does exactly one of " + String.join(", ", KINDS));
    }
    String kind = kinds.getFirst();
    event
        .entries()
        .forEach(
            (key, value) -> {
              if (!key.equals("at")
                  && !key.equals(kind)
                  && !DETAILS.getOrDefault(kind, List.of()).contains(key)) {
                throw value.fault("does not go with '" + kind + "'");
              }
            });
    ConfigValue subject = event.get(kind);
    long endNs =
        event.has("for")
            ? atNs + event.get("for").timeNs("1us", ScenarioLoader.MAX_DURATION)
            : Nanos.NEVER;
    if (kind.equals("restart")) {
      return new Outcome(List.of(), address(subject));
    }
    if (kind.equals("hostility")) {
      return new Outcome(casualties(event, id, atNs, endNs), -1);
    }
    Fault.Effect effect =
        switch (kind) {
          case "stop" -> new Fault.Effect.Stop(address(subject));
          case "cut" -> link(subject, 1, 0);
          case "degrade" -> degradation(event);
          case "jam" ->
              new Fault.Effect.Jam(
                  places.point(subject.allow("lat", "lon", "x", "y")).up(),
                  event.get("radius").quantity(Quantity.LENGTH, "1m", "20100km"),
                  event.get("loss", "1").number(0, 1));
          default ->
              new Fault.Effect.Outage(
                  chosen(event, kind),
                  event.get("slot", "3s").timeNs("1ms", "1h"),
                  event.get("rate").number(0, 1));
        };
    int radio =
        event.has("radio")
            ? RadioReader.find(config.radios(), event.get("radio"))
            : Fault.ALL_RADIOS;
    return new Outcome(List.of(new Fault(id, atNs, endNs, radio, effect)), -1);
  }

  int address(ConfigValue id) {
    List<String> ids = nodes.stream().map(NodeSpec::id).toList();
    return ids.indexOf(id.oneOf("node", ids));
  }

  private Fault.Effect degradation(ConfigValue event) {
    if (!event.has("loss") && !event.has("ber")) {
      throw event.fault("'degrade' needs 'loss' or 'ber'");
    }
    return link(
        event.get("degrade"),
        event.get("loss", "0").number(0, 1),
        event.get("ber", "0").number(0, 1));
  }

  private Fault.Effect link(ConfigValue ends, double loss, double ber) {
    List<Integer> both = ends.items().stream().limit(3).map(this::address).toList();
    if (both.size() != 2 || both.getFirst().equals(both.getLast())) {
      throw ends.fault("expected two different nodes, such as [a, b]");
    }
    return new Fault.Effect.Link(both.getFirst(), both.getLast(), loss, ber);
  }

  private List<Integer> chosen(ConfigValue event, String kind) {
    Set<NodeSpec> spared =
        event.has("except")
            ? Set.copyOf(NodeSelector.choose(nodes, event.get("except")))
            : Set.of();
    return NodeSelector.choose(nodes, event.get(kind)).stream()
        .filter(node -> !spared.contains(node))
        .map(NodeSpec::address)
        .toList();
  }

  /** At the end of each slot, with some probability, one of those that are left stops for good. */
  private List<Fault> casualties(ConfigValue event, int id, long atNs, long endNs) {
    double rate = event.get("rate").number(0, 1);
    long slotNs = event.get("slot", "500ms").timeNs("1ms", "1h");
    List<Integer> victims = new ArrayList<>(chosen(event, "hostility"));
    victims.sort(
        Comparator.comparingLong(
            node -> Seeds.mix(Seeds.key(config.seed(), "victim", nodes.get(node).id()), id)));
    Random random = Seeds.stream(config.seed(), "hostility", Integer.toString(id));
    List<Fault> stops = new ArrayList<>();
    double slots = 0;
    for (int victim : victims) {
      // The number of slots until the next one is geometric.
      slots += 1 + Math.floor(StrictMath.log1p(-random.nextDouble()) / StrictMath.log1p(-rate));
      if (rate == 0 || atNs + slots * slotNs >= Math.min(endNs, config.durationNs())) {
        break;
      }
      stops.add(
          new Fault(
              id,
              atNs + ((long) slots) * slotNs,
              Nanos.NEVER,
              Fault.ALL_RADIOS,
              new Fault.Effect.Stop(victim)));
    }
    return stops;
  }
}
