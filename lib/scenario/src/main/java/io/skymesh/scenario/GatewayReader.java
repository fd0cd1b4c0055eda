package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code gateways} and {@code transfers}, and a gateway that is added live. */
public final class GatewayReader {
  public static final int MAX = 10_000;

  /** A host follows so many bits a second over several hops. */
  private static final double MAX_DEFAULT_BPS = 20e6;

  private static final List<String> SHARED_KEYS =
      List.of("from", "to", "mode", "rate", "dscp", "strength", "reorder", "timeout");
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  static final String DOTTED = OCTET + "(?:\\." + OCTET + "){3}";
  private static final Pattern LISTEN = Pattern.compile("(?:(" + DOTTED + "):)?(\\d{1,5})");
  private static final Pattern TARGET = Pattern.compile("([\\w.-]{1,253}):(\\d{1,5})");

  private final RunConfig config;
  private final Map<String, NodeSpec> byId = new LinkedHashMap<>();

  GatewayReader(RunConfig config, List<NodeSpec> nodes) {
    this.config = config;
    nodes.forEach(node -> byId.put(node.id(), node));
  }

  public static Gateway live(Scenario scenario, String text, int id) {
    return new GatewayReader(scenario.config(), scenario.nodes())
        .spliced(YamlReader.read(text, "forward", ""), id);
  }

  List<Gateway> read(ConfigValue root) {
    List<Gateway> gateways = new ArrayList<>();
    root.list("gateways").forEach(entry -> gateways.add(spliced(entry, gateways.size())));
    root.list("transfers").forEach(entry -> gateways.add(transfer(entry, gateways.size())));
    return gateways;
  }

  private Gateway spliced(ConfigValue entry, int id) {
    allow(entry, "listen", "target", "protocol");
    boolean udp =
        entry.get("protocol", "tcp").oneOf("protocol", List.of("tcp", "udp")).equals("udp");
    Matcher listen =
        address(
            entry.get("listen"),
            LISTEN,
            0,
            "a port, or an IPv4 address and a port such as 0.0.0.0:8080");
    Matcher target = address(entry.get("target"), TARGET, 1, "HOST:PORT");
    Gateway gateway =
        common(
            entry,
            id,
            udp ? "datagram" : "reliable",
            new Gateway.Ends.Spliced(
                udp,
                Objects.requireNonNullElse(listen.group(1), "127.0.0.1"),
                Integer.parseInt(listen.group(2)),
                target.group(1),
                Integer.parseInt(target.group(2))));
    if (!udp && gateway.mode() == Gateway.Mode.DATAGRAM) {
      throw entry.get("mode").fault("datagram has no connection, so it cannot carry TCP");
    }
    return gateway;
  }

  private Gateway transfer(ConfigValue entry, int id) {
    allow(entry, "size", "start");
    long bytes = Math.round(entry.get("size").quantity(Quantity.SIZE, "1B", "1000GB"));
    Gateway gateway =
        common(
            entry,
            id,
            "reliable",
            new Gateway.Ends.Transfer(
                bytes, WindowReader.read(entry, config.durationNs()).startNs()));
    if (gateway.mode() == Gateway.Mode.DATAGRAM) {
      throw entry.get("mode").fault("datagram has no connection; use 'traffic'");
    }
    return gateway;
  }

  private Gateway common(ConfigValue entry, int id, String usualMode, Gateway.Ends ends) {
    if (config.network().external()) {
      throw entry.fault("AeroTP needs Skymesh's own routing, and routing is 'external'");
    }
    if (id >= MAX) {
      throw entry.fault(Text.format("over the limit of %,d gateways and transfers", MAX));
    }
    int from = end(entry.get("from"));
    int to = end(entry.get("to"));
    if (from == to) {
      throw entry.get("to").fault("the two ends must differ");
    }
    List<String> labels = Stream.of(Gateway.Mode.values()).map(Gateway.Mode::label).toList();
    Gateway.Mode mode =
        Gateway.Mode.values()[labels.indexOf(entry.get("mode", usualMode).oneOf("mode", labels))];
    ConfigValue strength = entry.get("strength", "adaptive");
    return new Gateway(
        id,
        from,
        to,
        mode,
        entry.has("rate")
            ? entry.get("rate").quantity(Quantity.RATE, "100bps", "10Gbps")
            : Math.min(0.9 * config.dataRadio().rateBps(), MAX_DEFAULT_BPS),
        (int) entry.get("dscp", "0").integer(0, 63),
        strength.text().equals("adaptive") ? Gateway.ADAPTIVE : (int) strength.integer(0, 32),
        entry.get("reorder", "200ms").timeNs("0s", "10min"),
        entry.get("timeout", "2min").timeNs("1s", "30min"),
        ends);
  }

  private int end(ConfigValue id) {
    return TrafficReader.end(
            config, id, Objects.requireNonNull(byId.get(id.oneOf("node", byId.keySet()))))
        .address();
  }

  private static void allow(ConfigValue entry, String... own) {
    entry.allow(Stream.concat(SHARED_KEYS.stream(), Stream.of(own)).toArray(String[]::new));
  }

  private static Matcher address(ConfigValue value, Pattern form, int leastPort, String expected) {
    Matcher match = form.matcher(value.text());
    if (!match.matches()
        || Integer.parseInt(match.group(2)) < leastPort
        || Integer.parseInt(match.group(2)) > 0xffff) {
      throw value.fault("expected " + expected + ", but found " + Text.quote(value.text()));
    }
    return match;
  }
}
