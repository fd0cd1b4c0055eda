package io.skymesh.scenario.network;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.GroundSpec;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.RoutingNeeds;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingOptions;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.scenario.radios.RadioDefaults;
import io.skymesh.scenario.radios.RadioReader;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Declares and reads {@code network}, and checks it against the radios and the routing protocol.
 */
public final class NetworkReader {
  private static final String DIRECTIONAL_DEFAULT = "tag";
  private static final String OMNI_DEFAULT = "direct";

  /** The name of a routing protocol, or external. */
  public static final ValueType<String> ROUTING_TYPE =
      ValueType.of(
          value ->
              Plugins.of(RoutingProtocol.class).readName(value, "routing protocol", routingNames()),
          () -> Map.of("type", "string", "examples", List.copyOf(routingNames())));

  private static final Key<String> ROUTING =
      Key.optional(
          "routing",
          ROUTING_TYPE,
          "The routing protocol. The default is "
              + DIRECTIONAL_DEFAULT
              + " over a directional radio, and "
              + OMNI_DEFAULT
              + " over an omni one.");
  private static final Key<String> RADIO =
      Key.optional(
          "radio",
          ValueType.text(),
          "The radio that carries data. The default is the only radio, or the only directional"
              + " one.");
  private static final Key<NetworkSpec.Location> LOCATION =
      Key.of(
          "location",
          ValueType.choice("location", NetworkSpec.Location.class),
          "oracle",
          "How a source finds the position of its destination.");
  private static final Key<Long> STALENESS =
      Key.of(
          "staleness",
          ValueType.timeNs("0s", "1h"),
          "0s",
          "The age of the positions that the oracle gives.");
  private static final Key<Integer> HOP_LIMIT =
      Key.of(
          "hopLimit",
          ValueType.integer(1, 0xffff),
          "1024",
          "The most hops that a packet may take. The routing protocol must enforce this limit.");
  private static final Key<Integer> MTU =
      Key.of(
          "mtu",
          ValueType.bytes("576B", "9000B"),
          "1500B",
          "The longest IP packet that an application can send.");
  private static final Key<Long> RESEQUENCE =
      Key.of(
          "resequence",
          ValueType.timeNs("0s", "1s"),
          "0s",
          "How long a destination waits for a missing packet in order to deliver packets in"
              + " order.");
  private static final Key<Boolean> OFFLOADS =
      Key.of(
          "offloads",
          ValueType.flag(),
          "true",
          "Whether a node's interface cuts and joins TCP segments as a network card does, on a"
              + " radio of 1 Gbit/s or more.");
  private static final double MIN_OFFLOAD_BPS = 1e9;
  private static final Key<String> BACKBONE =
      Key.optional(
          "backbone",
          ValueType.text(),
          "A second omni radio, for a routing protocol that can use one.");
  private static final OptionReader<RoutingProtocol> OPTIONS =
      new OptionReader<>(
          RoutingProtocol.class,
          RoutingOptions::keysOf,
          "Settings, under the name of each routing protocol. Only those of the protocol that runs"
              + " have an effect.");

  public static final Key<Settings> KEY =
      Key.required(
          "network",
          ValueType.section(
              ROUTING,
              RADIO,
              TopologyReader.KEY,
              LOCATION,
              STALENESS,
              HOP_LIMIT,
              MTU,
              RESEQUENCE,
              OFFLOADS,
              IpReader.IPV6,
              IpReader.MIN_TTL,
              BACKBONE,
              GroundReader.FALLBACK,
              OPTIONS.key()),
          "The routing protocol, and the radios that it uses.");

  private final List<RadioSpec> radios;
  private final List<String> warnings;

  public NetworkReader(List<RadioSpec> radios, List<String> warnings) {
    this.radios = radios;
    this.warnings = warnings;
  }

  /** The radios are read before the rest of {@code network}, and need this much of it. */
  public static RadioDefaults radioDefaults(Settings network, boolean hasStations) {
    RoutingProtocol protocol = network.has(ROUTING) ? protocolNamed(network.get(ROUTING)) : null;
    return new RadioDefaults(
        hasStations || (protocol != null && protocol.usesPriorities()),
        protocol != null && protocol.overhears());
  }

  /** Reads the section. The radios that the ground network names are never chosen by default. */
  public NetworkSpec read(Settings network, GroundSpec ground) {
    int index = dataRadio(network, ground);
    RadioSpec radio = radios.get(index);
    boolean omni = radio.steering() == null;
    String routing = network.get(ROUTING, omni ? OMNI_DEFAULT : DIRECTIONAL_DEFAULT);
    RoutingProtocol protocol = protocolNamed(routing);
    if (protocol == null) {
      checkExternal(network, radio);
    } else {
      checkRadioKind(network, protocol, radio);
    }
    if (omni) {
      network.forbid(
          "is for a directional radio, and '" + radio.name() + "' is omni", TopologyReader.KEY);
    }
    NetworkSpec.Location location =
        protocol == null ? NetworkSpec.Location.ORACLE : network.get(LOCATION);
    if (location == NetworkSpec.Location.LEARNED) {
      network.forbid("is the age of the oracle's answers, and location is 'learned'", STALENESS);
    }
    PluginSpec spec = new PluginSpec(routing);
    RoutingNeeds needs = RoutingNeeds.NONE;
    if (protocol != null) {
      Settings options = OPTIONS.read(network, protocol);
      if (!omni) {
        protocol
            .omniKeys()
            .forEach(key -> options.warnUnused("'" + radio.name() + "' is directional", key));
      }
      spec = options.toSpec(routing);
      needs = needsOf(protocol, options);
    }
    return new NetworkSpec(
        spec,
        index,
        omni
            ? null
            : TopologyReader.read(network.get(TopologyReader.KEY), radios, radio, ground, warnings),
        location,
        network.get(STALENESS),
        network.get(HOP_LIMIT),
        network.get(MTU),
        protocol == null ? 0 : network.get(RESEQUENCE),
        backbone(network, protocol, index),
        needs,
        offloads(network, protocol != null, radio),
        IpReader.read(network, protocol == null, network.get(MTU)),
        ground);
  }

  /** Lets the routing protocol make its own checks, and returns its warnings. */
  public static List<String> checkProtocol(Settings network, NetworkSpec spec, Mission mission) {
    RoutingProtocol protocol = protocolNamed(spec.routing());
    return protocol == null
        ? List.of()
        : protocol.check(
            OPTIONS.read(network, protocol),
            new MissionPlan(mission.nodes(), mission.stations(), mission.relays()));
  }

  /** The inputs that the routing has no use for. */
  public static Set<RouterInput> ignoredInputs(Settings network, NetworkSpec spec) {
    RoutingProtocol protocol = protocolNamed(spec.routing());
    return protocol == null
        ? Set.of(RouterInput.OVERHEARD_FRAMES)
        : PluginErrors.requireResult(
            protocol.ignores(OPTIONS.read(network, protocol)),
            "ignores",
            "routing protocol",
            protocol.name());
  }

  /** Warns of the keys that have no effect, whatever the runtime. */
  public static void warnUnused(
      Settings network, RunConfig config, List<NodeSpec> nodes, Set<RouterInput> ignored) {
    NetworkSpec spec = config.network();
    String routing = "routing '" + spec.routing() + "'";
    OPTIONS.warnOfOthers(network, ROUTING, spec.routing());
    if (spec.backbone() == NetworkSpec.NO_BACKBONE) {
      network.warnUnused(routing + " uses no backbone", BACKBONE);
    } else if (nodes.stream().noneMatch(node -> node.has(spec.backbone()))) {
      network.warnUnused("no node has that radio", BACKBONE);
    }
    if (ignored.contains(RouterInput.LOCATION)) {
      network.warnUnused(routing + " never asks where a destination is", LOCATION, STALENESS);
    }
    if (ignored.contains(RouterInput.HOP_LIMIT)) {
      network.warnUnused(routing + " does not count hops", HOP_LIMIT);
    }
    if (config.weather().stream().allMatch(cell -> cell.rainMmPerH() > 0)) {
      TopologyReader.warnOfNoWeather(network.get(TopologyReader.KEY));
    }
  }

  public static void warnOfUnusedMtu(Settings network, String reason) {
    network.warnUnused(reason, MTU);
  }

  /** The index of the radio that a key names, or else of the only suitable radio. */
  static int chooseRadio(
      List<RadioSpec> radios,
      Settings section,
      Key<String> key,
      Predicate<RadioSpec> suits,
      String purpose) {
    if (section.has(key)) {
      return RadioReader.find(radios, section.value(key));
    }
    List<RadioSpec> suitable = radios.stream().filter(suits).toList();
    if (suitable.size() != 1) {
      throw section.fault("the key '" + key.name() + "' is missing: it names " + purpose);
    }
    return radios.indexOf(suitable.getFirst());
  }

  private static Set<String> routingNames() {
    Set<String> names = new TreeSet<>(Plugins.of(RoutingProtocol.class).names());
    names.add(NetworkSpec.EXTERNAL);
    return names;
  }

  /** External routing is no plug-in, so the result is null for it. */
  private static @Nullable RoutingProtocol protocolNamed(String routing) {
    return routing.equals(NetworkSpec.EXTERNAL)
        ? null
        : Plugins.of(RoutingProtocol.class).get(routing);
  }

  private static RoutingNeeds needsOf(RoutingProtocol protocol, Settings options) {
    return new RoutingNeeds(
        protocol.usesMissionPlan(),
        protocol.carriesGroupTraffic(),
        protocol.acceptsDamagedFrames(options),
        protocol.usesGlobalNextHop(),
        protocol.broadcastsData());
  }

  private int dataRadio(Settings network, GroundSpec ground) {
    if (!network.has(RADIO)
        && !network.has(TopologyReader.KEY)
        && network.find(ROUTING).orElse("").equals(NetworkSpec.EXTERNAL)) {
      return IntStream.range(0, radios.size())
          .filter(i -> radios.get(i).steering() == null)
          .findFirst()
          .orElse(0);
    }
    List<RadioSpec> free =
        radios.stream().filter(radio -> !ground.owns(radios.indexOf(radio))).toList();
    return chooseRadio(
        radios,
        network,
        RADIO,
        radio -> free.contains(radio) && (free.size() == 1 || radio.steering() != null),
        "the radio that carries data");
  }

  private static void checkRadioKind(Settings network, RoutingProtocol protocol, RadioSpec radio) {
    boolean omni = radio.steering() == null;
    if (omni ? protocol.needsDirectionalRadio() : protocol.needsOmniRadio()) {
      throw network.fault(
          ROUTING,
          protocol.name()
              + " needs "
              + (omni ? "a directional" : "an omni")
              + " radio, and '"
              + radio.name()
              + "' is "
              + (omni ? "omni" : "directional"));
    }
  }

  private static boolean offloads(Settings network, boolean hasTun, RadioSpec radio) {
    boolean wanted = network.get(OFFLOADS);
    if (!hasTun) {
      network.warnUnused("routing 'external' has no offloads", OFFLOADS);
    } else if (radio.rateBps() < MIN_OFFLOAD_BPS) {
      network.warnUnused("a radio of less than 1 Gbit/s has no offloads", OFFLOADS);
    }
    return wanted && hasTun && radio.rateBps() >= MIN_OFFLOAD_BPS;
  }

  /** Whether the nodes would have offloads, but for the scenario's own choice. */
  public static boolean hasOffloadsTurnedOff(RunConfig config) {
    return !config.network().offloads()
        && !config.network().external()
        && config.dataRadio().rateBps() >= MIN_OFFLOAD_BPS;
  }

  public static void warnOfUnusedOffloads(Settings network, String reason) {
    network.warnUnused(reason, OFFLOADS);
  }

  /** A protocol without a use for a backbone leaves it idle, so one scenario suits both kinds. */
  private int backbone(Settings network, @Nullable RoutingProtocol protocol, int dataRadio) {
    if (!network.has(BACKBONE)) {
      return NetworkSpec.NO_BACKBONE;
    }
    int index = RadioReader.find(radios, network.value(BACKBONE));
    if (index == dataRadio || radios.get(index).steering() != null) {
      throw network.fault(BACKBONE, "expected an omni radio other than the one that carries data");
    }
    return protocol != null && protocol.usesBackbone() ? index : NetworkSpec.NO_BACKBONE;
  }

  private void checkExternal(Settings network, RadioSpec radio) {
    if (!network.has(RADIO) && radio.steering() == null) {
      radios.stream()
          .filter(other -> other.steering() != null)
          .findFirst()
          .map(
              other ->
                  Text.format(
                      "external takes the omni radio '%s' by default; to route over '%s', give"
                          + " 'radio: %2$s'",
                      radio.name(), other.name()))
          .ifPresent(warning -> warnings.add(network.describe(ROUTING, warning)));
    }
    // These are no errors, so that one scenario can compare external routing with any other.
    List.<Key<?>>of(LOCATION, STALENESS, HOP_LIMIT, RESEQUENCE).forEach(network::get);
    network.warnUnused(
        "it is for Skymesh's own routing, and routing is 'external'",
        LOCATION,
        STALENESS,
        HOP_LIMIT,
        RESEQUENCE);
    // No protocol runs, but the options of all protocols are checked as in any other scenario.
    network.get(OPTIONS.key());
  }
}
