package io.skymesh.protocols.routing;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.core.scenario.Setting;
import java.util.List;
import java.util.Set;

/**
 * A routing protocol. It says what it needs of a scenario, and makes a {@link Router} for each
 * node. Only {@link #name} and {@link #newRouter} are required.
 *
 * <p>Declare settings in {@link #keys}. A scenario gives them under {@code network.options.NAME},
 * and a router reads them with {@link RouterContext#option}.
 */
public interface RoutingProtocol extends Plugin {
  /** The value of {@code network.routing} that chooses this protocol. */
  @Override
  String name();

  /** Whether the protocol works only over a directional radio. */
  default boolean needsDirectionalRadio() {
    return false;
  }

  /** Whether the protocol works only over an omni radio. */
  default boolean needsOmniRadio() {
    return false;
  }

  /**
   * Those of {@link #keys} that get a warning on a directional radio, where they have no effect.
   */
  default List<Key<?>> omniKeys() {
    return List.of();
  }

  /** Whether the protocol can use {@code network.backbone}. If not, that radio stays idle. */
  default boolean usesBackbone() {
    return false;
  }

  /** Whether the default {@code queueing} of omni radios is {@code priority} with every MAC. */
  default boolean usesPriorities() {
    return false;
  }

  /** Whether the default of {@code overhear} is true for omni radios. */
  default boolean overhears() {
    return false;
  }

  /**
   * Whether routers get the scenario's {@code mission}, through {@link RouterContext#missionPlan}.
   * The plan is fixed at the start, so no node can join such a run later.
   */
  default boolean usesMissionPlan() {
    return false;
  }

  /**
   * Whether routers implement {@link Router#onSendToGroup(int, Packet)}. Multicast groups are part
   * of the mission plan, so without {@link #usesMissionPlan} there is only the group of all nodes.
   * The nodes flood the packets of all other groups themselves.
   */
  default boolean carriesGroupTraffic() {
    return false;
  }

  /**
   * Whether the data radio hands routers frames with flipped bits, which it would otherwise drop.
   * Routers must then check every frame themselves. A MAC with a checksum of its own, such as
   * {@code csma}, drops damaged frames in any case.
   */
  default boolean acceptsDamagedFrames(Settings settings) {
    return false;
  }

  /**
   * Whether routers use {@link RouterContext#transmitTowards}. No aircraft could run such a
   * protocol, so the report marks it as all-knowing, and a sweep measures hop stretch against it.
   */
  default boolean usesGlobalNextHop() {
    return false;
  }

  /**
   * Whether routers make copies of data packets, by transmitting them to {@link
   * RouterContext#BROADCAST} or more than once. A packet then counts as delivered when its first
   * copy arrives, as in flight while any copy exists, and otherwise as dropped with {@code
   * no_route}. Such routers list what they hold in {@link Router#bufferedPackets}, and discard
   * repeats with {@link RouterContext#dropDuplicate}.
   */
  default boolean broadcastsData() {
    return false;
  }

  /**
   * The inputs that routers never read. A scenario that sets the key of such an input gets a
   * warning that the key has no effect.
   */
  default Set<RouterInput> ignores(Settings settings) {
    return Set.of();
  }

  /**
   * Checks this protocol's settings against each other and against the mission plan, before a run
   * starts. To refuse them, throw {@link Settings#fault}. For a setting that will have no effect,
   * call {@link Settings#warnUnused}.
   *
   * @return any other warnings, made by {@link Settings#describe}
   */
  default List<String> check(Settings settings, MissionPlan plan) {
    return List.of();
  }

  /**
   * The untyped way to declare settings, which {@link RouterContext#setting} reads as whole
   * numbers. It applies only if {@link #keys} is empty. By default it lists those keys that are
   * flags, whole numbers or times, so that a protocol that wraps this one can pass them on.
   */
  default List<Setting> settings() {
    return SettingAdapter.toSettings(keys());
  }

  /**
   * How a data frame was forwarded, for the map: "greedy", "face" or a word of the protocol's own.
   * The result is empty if the protocol has no modes.
   *
   * @param header the frame up to its IP packet
   */
  default String modeOf(byte[] header) {
    return "";
  }

  /** Makes the router of one node. The router may already send and set timers during this call. */
  Router newRouter(RouterContext node);

  /**
   * Whether its routers never use the bytes of a data frame again once they have transmitted it,
   * and never transmit the same bytes twice. See {@link RouterContext#mayOverwriteFrame}.
   */
  default boolean keepsNoFrames() {
    return false;
  }

  /**
   * Whether a packet goes straight from its source to its destination, and is never relayed. The
   * ground network then does not count on relays either.
   */
  default boolean isSingleHop() {
    return false;
  }

  /**
   * Whether routers use {@link RouterContext#hasGroundLink}. Their destination can then be a ground
   * station that is not in the mesh. Other routers are asked to carry such a packet to an aircraft
   * that has a link to the station.
   */
  default boolean usesGroundLinks() {
    return false;
  }
}
