package io.skymesh.controller.scenario;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Reads {@code network}, and checks it against the radios. */
final class NetworkReader {
  private static final int POSITION_REPORT_BITS = 47 * 8;

  private final List<RadioSpec> radios;
  private final Catalog catalog;
  private final List<String> warnings;

  NetworkReader(List<RadioSpec> radios, Catalog catalog, List<String> warnings) {
    this.radios = radios;
    this.catalog = catalog;
    this.warnings = warnings;
  }

  NetworkSpec read(Value network) {
    network.allow("routing", "radio", "topology", "location", "staleness", "hopLimit");
    int index =
        choose(
            network,
            "radio",
            radio -> radios.size() == 1 || radio.steering() != null,
            "the radio that carries data");
    RadioSpec radio = radios.get(index);
    boolean omni = radio.steering() == null;
    Value routing = network.get("routing", omni ? "direct" : "tag");
    if (catalog.directionalOnly().contains(routing.oneOf("routing protocol", catalog.routing()))
        && omni) {
      throw routing.fault(
          routing.text() + " needs a directional radio, and '" + radio.name() + "' is omni");
    }
    if (omni) {
      network.forbid("is for a directional radio, and '" + radio.name() + "' is omni", "topology");
    }
    NetworkSpec.Location location =
        network.get("location", "oracle").oneOf("location", NetworkSpec.Location.class);
    if (location == NetworkSpec.Location.LEARNED) {
      network.forbid("is the age of the oracle's answers, and location is 'learned'", "staleness");
    }
    return new NetworkSpec(
        routing.text(),
        index,
        omni ? null : topology(network.section("topology"), radio),
        location,
        network.get("staleness", "0s").timeNs("0s", "1h"),
        (int) network.get("hopLimit", "1024").integer(1, 0xffff));
  }

  private NetworkSpec.Topology topology(Value topology, RadioSpec link) {
    topology.allow("algorithm", "positions", "interval");
    int index =
        choose(
            topology,
            "positions",
            radio -> radio.steering() == null,
            "the omni radio that carries position reports");
    RadioSpec positions = radios.get(index);
    Value where = topology.get("positions", positions.name());
    if (positions.steering() != null) {
      throw where.fault(
          "position reports need an omni radio, and '" + positions.name() + "' is directional");
    }
    long intervalNs = topology.get("interval", "1s").timeNs("100ms", "60s");
    shortcomings(positions, link, intervalNs)
        .forEach(fault -> warnings.add(where.describe("'" + positions.name() + "' " + fault)));
    return new NetworkSpec.Topology(
        topology.get("algorithm", "dc-gg").oneOf("topology algorithm", catalog.topology()),
        index,
        intervalNs);
  }

  /** Nodes point only at those whose reports they hear in time. */
  private static List<String> shortcomings(RadioSpec positions, RadioSpec link, long intervalNs) {
    List<String> faults = new ArrayList<>();
    if (positions.reach().rangeM() < link.reach().rangeM()) {
      faults.add("has less range than '" + link.name() + "', so the longest links cannot form");
    }
    if (positions.reach().horizonM(0, 0) < link.reach().horizonM(0, 0)) {
      faults.add("has a nearer horizon than '" + link.name() + "', so links beyond it cannot form");
    }
    if (POSITION_REPORT_BITS / positions.rateBps() > Nanos.toSeconds(intervalNs) / 10) {
      faults.add(
          "is too slow to send a position report in a tenth of the interval, so nodes will plan"
              + " from old ones");
    }
    return faults;
  }

  /** The radio that a key names, or else the only one that suits. */
  private int choose(Value section, String key, Predicate<RadioSpec> suits, String purpose) {
    if (section.has(key)) {
      return RadioReader.find(radios, section.get(key));
    }
    List<RadioSpec> suitable = radios.stream().filter(suits).toList();
    if (suitable.size() != 1) {
      throw section.fault("the key '" + key + "' is missing: it names " + purpose);
    }
    return radios.indexOf(suitable.getFirst());
  }
}
