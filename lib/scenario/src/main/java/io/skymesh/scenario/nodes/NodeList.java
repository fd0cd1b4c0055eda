package io.skymesh.scenario.nodes;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The nodes of the scenario that is being loaded, with their trajectories. */
public final class NodeList {
  static final int MAX_NODES = 20_000;

  private final RunConfig config;
  private final Map<String, NodeSpec> byId = new LinkedHashMap<>();
  private final Map<String, String> leftOut = new HashMap<>();
  private final List<List<Segment>> segments = new ArrayList<>();

  private final List<Feed> feeds = new ArrayList<>();

  public NodeList(RunConfig config) {
    this.config = config;
  }

  /** The time until which trajectories are needed. */
  long untilNs() {
    return config.durationNs() + Scenario.LOOKAHEAD_NS;
  }

  /** Adds a node whose radios, terminals, ranges and slots are those of the template. */
  void add(ConfigValue source, Track track, NodeSpec template) {
    add(source, track, template, UnaryOperator.identity());
  }

  /** The same, with a change to the node's trajectory. */
  void add(
      ConfigValue source, Track track, NodeSpec template, UnaryOperator<List<Segment>> change) {
    checkId(source, track.id());
    if (byId.size() == MAX_NODES) {
      throw source.fault(Text.format("over the limit of %,d nodes", MAX_NODES));
    }
    byId.put(track.id(), template.withIdentity(byId.size(), track.id()));
    segments.add(change.apply(track.segments(config.network().leadInNs(), untilNs())));
  }

  /** Gives a node one more radio. */
  public void addRadio(int address, int radio) {
    NodeSpec old = nodes().get(address);
    List<Integer> radios = Stream.concat(old.radios().stream(), Stream.of(radio)).toList();
    byId.put(old.id(), old.withRadios(radios));
  }

  /** Replaces the equipment of a node. */
  public void replace(NodeSpec node) {
    byId.put(node.id(), node);
  }

  /**
   * Adds a host of the ground network, and returns its address. A host has no place. Its trajectory
   * says only when it is present, and nothing may read its position.
   */
  public int addHost(ConfigValue id, int wire) {
    add(id, Track.still(id.text(), new GeoPoint(0, 0, 0)), new NodeSpec(0, "", List.of(wire)));
    return byId.size() - 1;
  }

  /**
   * Records an aircraft that takes no part in the run. Its id stays taken.
   *
   * @param reason follows the id in an error, as in "is not equipped"
   */
  void leaveOut(ConfigValue source, String id, String reason) {
    checkId(source, id);

    leftOut.put(id, reason);
  }

  private void checkId(ConfigValue source, String id) {
    String idFault = Track.idFault(id);
    if (idFault != null) {
      throw source.fault(idFault);
    }
    if (byId.containsKey(id) || leftOut.containsKey(id)) {
      throw source.fault("an earlier node also has the id " + Text.quote(id));
    }
  }

  public NodeSpec find(ConfigValue id) {
    NodeSelector.refuseLeftOut(leftOut, id);
    return Objects.requireNonNull(byId.get(id.oneOf("node", byId.keySet())));
  }

  /**
   * Makes a node absent between two times. Its motion continues, so it returns further along its
   * track.
   */
  public void stop(int node, long atNs, long untilNs) {
    segments.set(node, Segment.without(segments.get(node), atNs, untilNs));
  }

  /** Notes a feed, whose places are the next nodes to be added. */
  void addFeed(Feed feed) {
    feeds.add(feed);
  }

  public List<Feed> feeds() {
    return feeds;
  }

  public Optional<Feed> feedOf(int node) {
    return feeds.stream().filter(feed -> feed.hasNode(node)).findFirst();
  }

  /**
   * The unbroken spans in which a node is present. A feed's place may be taken at any time. That
   * holds in a replay too, so that the replay has the flows of the live run.
   */
  public List<TimeSpan> presence(NodeSpec node) {
    if (feedOf(node.address()).isPresent()) {
      return List.of(new TimeSpan(0, untilNs()));
    }
    List<TimeSpan> spans = new ArrayList<>();
    for (Segment segment : segments.get(node.address())) {
      boolean continues = !spans.isEmpty() && spans.getLast().endNs() == segment.startNs();
      spans.add(
          new TimeSpan(
              continues ? spans.removeLast().startNs() : segment.startNs(), segment.endNs()));
    }
    return spans;
  }

  public List<NodeSpec> nodes() {
    return new NodeRoster(List.copyOf(byId.values()), Collections.unmodifiableMap(leftOut));
  }

  public List<List<Segment>> segments() {
    return segments;
  }
}
