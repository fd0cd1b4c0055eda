package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a node knows of other nodes: which ones it has heard, and where each is, by that node's own
 * headers or by a ground station's updates.
 */
final class NeighbourTable {
  /**
   * A node may have turned since its report, so its position is uncertain by this share of the
   * distance that it has flown.
   */
  private static final double UNCERTAINTY = 0.5;

  private final RouterContext node;
  private final AeroOptions options;
  private final Map<Integer, Heard> heard = new TreeMap<>();
  private final Map<Integer, Course> courses = new TreeMap<>();
  private final Map<Integer, Long> failedUntilNs = new HashMap<>();

  private record Heard(SenderState state, long untilNs) {}

  private record Course(long updateNs, List<Update.Leg> legs) {}

  /** A node that can be sent to, and its motion if that is known. */
  record Contact(int address, @Nullable Motion motion, int congestion) {}

  NeighbourTable(RouterContext node, AeroOptions options) {
    this.options = options;
    this.node = node;
  }

  @Nullable Motion own() {
    Fix fix = node.position();
    return fix == null ? null : Motion.of(node.nowNs(), fix, node.drift());
  }

  void hear(int from, SenderState state) {
    heard.put(from, new Heard(state, node.nowNs() + state.holdNs()));
    failedUntilNs.remove(from);
  }

  /**
   * Stops using a neighbour until it is heard again. If updates say that it is in reach, it is
   * tried again after a second.
   */
  void onLinkFailure(int neighbour) {
    heard.remove(neighbour);
    failedUntilNs.put(neighbour, node.nowNs() + Nanos.SECOND);
  }

  void learn(long updateNs, Update.Leg leg) {
    Course old = courses.get(leg.node());
    if (old == null || old.updateNs() < updateNs) {
      courses.put(leg.node(), new Course(updateNs, new ArrayList<>(List.of(leg))));
    } else if (old.updateNs() == updateNs) {
      old.legs().add(leg);
    }
  }

  boolean isStation(int address) {
    return node.missionPlan().stations().contains(address);
  }

  boolean isRelay(int address) {
    return node.missionPlan().relays().contains(address);
  }

  /** The newest motion of a node that this node knows. */
  @Nullable Motion motionOf(int address) {
    Heard last = heard.get(address);
    return Motion.newer(last == null ? null : last.state().motion(), advertised(address));
  }

  /** What the oracle says of a destination, with its velocity unless the answers are stale. */
  @Nullable Motion located(int address) {
    Fix advertised = node.locate(address);
    Motion tracked = advertised == null ? null : Motion.tracked(node, address);
    if (advertised == null || tracked == null) {
      return null;
    }
    return advertised.distanceM(tracked.at(node.nowNs())) < 1
        ? tracked
        : Motion.of(node.nowNs(), advertised, Vec3.ZERO);
  }

  /** What the mission or a ground station says of a node now. */
  private @Nullable Motion advertised(int address) {
    long nowNs = node.nowNs();
    if (isStation(address) || isStation(node.address())) {
      return Motion.tracked(node, address);
    }
    Course course = courses.get(address);
    return course == null
        ? null
        : course.legs().stream()
            .filter(leg -> leg.motion().timeNs() <= nowNs && nowNs < leg.endNs())
            .map(Update.Leg::motion)
            .findFirst()
            .orElse(null);
  }

  /** Returns null unless the node is believed to be in reach. */
  @Nullable Contact contact(int address, Fix own) {
    long nowNs = node.nowNs();
    Heard last = heard.get(address);
    boolean recent = last != null && last.untilNs() > nowNs;
    Motion advertised =
        options.stealth() && options.topologyUpdatesNs() == 0 ? null : advertised(address);
    if (address == node.address() || hasFailed(address) || (!recent && advertised == null)) {
      return null;
    }
    Motion motion = Motion.newer(last == null ? null : last.state().motion(), advertised);
    return motion == null || isInReach(motion, own, node.reach().rangeM() / 10)
        ? new Contact(address, motion, congestionOf(address))
        : null;
  }

  List<Contact> contacts(Fix own) {
    heard.values().removeIf(last -> last.untilNs() + options.holdNs() <= node.nowNs());
    Set<Integer> known = new TreeSet<>(heard.keySet());
    known.addAll(courses.keySet());
    known.addAll(node.missionPlan().stations());
    List<Contact> contacts = new ArrayList<>();
    for (int address : known) {
      Contact contact = contact(address, own);
      if (contact != null) {
        contacts.add(contact);
      }
    }
    return contacts;
  }

  boolean hasFailed(int address) {
    return failedUntilNs.getOrDefault(address, Long.MIN_VALUE) > node.nowNs();
  }

  int congestionOf(int address) {
    Heard last = heard.get(address);
    return last == null || last.untilNs() <= node.nowNs() ? 0 : last.state().congestion();
  }

  /**
   * Whether a destination that has not been heard is certainly in reach, going by the motion in a
   * packet's header.
   */
  boolean isSurelyInReach(int address, Motion advertised, Fix own) {
    Motion known = motionOf(address);
    return address < node.missionPlan().nodeCount()
        && !hasFailed(address)
        && isInReach(
            known != null && known.timeNs() > advertised.timeNs() ? known : advertised,
            own,
            Double.POSITIVE_INFINITY);
  }

  private boolean isInReach(Motion motion, Fix own, double maxUncertaintyM) {
    Fix there = motion.at(node.nowNs());
    double uncertaintyM =
        UNCERTAINTY
            * motion.velocity().length()
            * Nanos.toSeconds(Math.abs(node.nowNs() - motion.timeNs()));
    return own.distanceM(there) + Math.min(uncertaintyM, maxUncertaintyM) <= node.reach().rangeM()
        && node.reach().obstacle(own, there) == null;
  }

  /** The nodes that this node has heard recently. */
  List<Integer> heard() {
    return heard.entrySet().stream()
        .filter(entry -> entry.getValue().untilNs() > node.nowNs())
        .map(Map.Entry::getKey)
        .toList();
  }
}
