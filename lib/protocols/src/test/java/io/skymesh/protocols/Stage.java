package io.skymesh.protocols;

import io.skymesh.core.DropReason;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.Setting;
import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Reception;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Routers in virtual time, on a flat stage measured in kilometres. A frame takes a millisecond to
 * all within its sender's range. Nodes without a router only listen, so that a test can play their
 * part.
 */
public final class Stage {
  public static final int ALL = RouterContext.BROADCAST;
  public static final byte[] PAYLOAD = {1, 2, 3};

  public final List<Sent> sent = new ArrayList<>();
  public final List<DropReason> dropped = new ArrayList<>();
  public final Map<String, Integer> counts = new HashMap<>();

  /** The nodes that packets were delivered to. */
  public final List<Integer> delivered = new ArrayList<>();

  /** Whether a frame for one node that does not reach it comes back, as on a csma radio. */
  public boolean feedback;

  public Mission mission = Mission.NONE;

  public boolean urgent;
  public boolean oracle = true;

  private final RoutingProtocol protocol;
  private final Map<String, Long> settings = new HashMap<>();
  private final List<Node> nodes = new ArrayList<>();
  private final EventQueue eventQueue = new EventQueue();
  private long nowNs;

  /** A frame that a node put on the air. */
  public record Sent(
      long timeNs, int from, int to, boolean data, boolean onBackbone, byte[] bytes) {
    public double timeS() {
      return Nanos.toSeconds(timeNs);
    }
  }

  /** Takes settings as {@code name=value}. */
  public Stage(RoutingProtocol protocol, String... overrides) {
    this.protocol = protocol;
    for (Setting setting : protocol.settings()) {
      String text =
          Stream.of(overrides)
              .filter(given -> given.startsWith(setting.name() + "="))
              .map(given -> given.substring(setting.name().length() + 1))
              .findFirst()
              .orElse(setting.fallback());
      settings.put(
          setting.name(),
          switch (setting.kind()) {
            case TIME -> (long) Quantity.TIME.parse(text);
            case COUNT -> Long.parseLong(text);
            case FLAG -> text.equals("true") ? 1L : 0L;
          });
    }
  }

  public static Fix at(double xKm, double yKm) {
    return new GeoPoint(Math.toDegrees(yKm / 6335.44), Math.toDegrees(xKm / 6378.137), 0).fix();
  }

  /** Adds nodes by x and y, with a range of 100 km. */
  public Stage place(double... xy) {
    for (int i = 0; i < xy.length; i += 2) {
      nodes.add(new Node(nodes.size(), xy[i], xy[i + 1]));
    }
    return this;
  }

  /** Adds nodes in a row, each in reach of the next alone. */
  public Stage row(int count) {
    IntStream.range(0, count).forEach(i -> place(80 * i, 0));
    return this;
  }

  /** Starts the routers of some nodes, or of all. */
  public Stage start(int... addresses) {
    (addresses.length == 0 ? IntStream.range(0, nodes.size()) : IntStream.of(addresses))
        .mapToObj(nodes::get)
        .forEach(
            node -> {
              node.life++;
              node.router = protocol.newRouter(node);
            });
    return this;
  }

  public Node node(int address) {
    return nodes.get(address);
  }

  public Stage runTo(double seconds) {
    while (eventQueue.nextDeadlineNs() <= Nanos.ofSeconds(seconds)) {
      eventQueue.advance(eventQueue.nextDeadlineNs());
    }
    nowNs = Nanos.ofSeconds(seconds);
    return this;
  }

  public Stage run(double seconds) {
    return runTo(Nanos.toSeconds(nowNs) + seconds);
  }

  public Stage send(int from, int to) {
    node(from).router.onSend(to, new Packet(PAYLOAD, Trace.NONE));
    return this;
  }

  /** Sends ten packets a second for a time. */
  public Stage stream(int from, int to, double seconds) {
    for (int i = 0; i < Math.round(seconds * 10); i++) {
      send(from, to).run(0.1);
    }
    return this;
  }

  /** Hands a node a control frame, and lets 20 ms pass. */
  public Stage tell(int from, int to, byte[] frame) {
    node(to).router.onControl(from, frame);
    return run(0.02);
  }

  public List<Sent> control(int from) {
    return sent.stream().filter(frame -> frame.from() == from && !frame.data()).toList();
  }

  /** Sends a packet, and gives the nodes that data frames go to in the next second. */
  public List<Integer> trace(int from, int to) {
    int before = sent.size();
    send(from, to).run(1);
    return sent.stream().skip(before).filter(Sent::data).map(Sent::to).toList();
  }

  public int buffered() {
    return nodes.stream()
        .filter(node -> node.router != null)
        .mapToInt(node -> node.router.buffered())
        .sum();
  }

  private void later(long delayNs, Runnable task) {
    eventQueue.at(
        nowNs + delayNs,
        timeNs -> {
          nowNs = timeNs;
          task.run();
        });
  }

  /** One node, whose public fields a test may change at any time. */
  public final class Node extends BlankContext {
    public Router router;
    public double xKm;
    public double yKm;
    public double eastKmPerS;
    public double rangeKm = 100;

    /** 0 if it has no second radio. */
    public double backboneKm;

    public boolean dead;

    private final int address;
    private final Random random;
    private Reception reception = new Reception(false, 0);
    private int life;

    Node(int address, double xKm, double yKm) {
      this.address = address;
      this.xKm = xKm;
      this.yKm = yKm;
      random = Seeds.stream(1, "stage" + address);
    }

    private void emit(int to, boolean onBackbone, Packet packet, byte[] bytes) {
      sent.add(new Sent(nowNs, address, to, packet != null, onBackbone, bytes));
      boolean heard = false;
      for (Node other : nodes) {
        double km = position().distanceM(other.position()) / 1000;
        boolean inReach = onBackbone ? other.backboneKm > 0 && km <= backboneKm : km <= rangeKm;
        boolean hears = other.address != address && inReach && !dead && !other.dead;
        if (hears
            && to != ALL
            && to != other.address
            && protocol.overhears()
            && other.router != null) {
          later(
              Nanos.MILLISECOND,
              () -> other.router.onOverheard(address, to, packet != null, bytes));
        } else if (hears && (to == ALL || to == other.address)) {
          heard = true;
          later(
              Nanos.MILLISECOND,
              () -> other.hear(address, new Reception(onBackbone, -km), packet, bytes));
        }
      }
      if (!heard && to != ALL && feedback && !dead) {
        later(
            Nanos.MILLISECOND,
            () -> {
              router.onLinkFailure(to);
              if (packet != null) {
                router.onReturned(to, packet);
              }
            });
      } else if (!heard && packet != null) {
        dropped.add(DropReason.OUT_OF_RANGE);
      }
    }

    private void hear(int from, Reception how, Packet packet, byte[] bytes) {
      reception = how;
      if (router != null && packet != null) {
        router.onData(from, packet);
      } else if (router != null) {
        router.onControl(from, bytes);
      }
    }

    @Override
    public MissionPlan missionPlan() {
      return new MissionPlan(mission().nodes(), mission().stations(), mission().relays());
    }

    @Override
    public boolean isGroupMember(int group) {
      return mission().isMember(address, group);
    }

    private Mission mission() {
      return mission.nodes() > 0
          ? mission
          : new Mission(nodes.size(), List.of(), List.of(), List.of(), List.of(), List.of());
    }

    @Override
    public Fix plannedPosition(int other, long timeNs) {
      return other >= nodes.size() || node(other).dead ? null : node(other).positionAt(timeNs);
    }

    @Override
    public double rateBps() {
      return 1e6;
    }

    @Override
    public boolean overhears() {
      return protocol.overhears();
    }

    @Override
    public int mtu() {
      return 576;
    }

    @Override
    public void deliverToGroup(byte[] packet) {
      delivered.add(address);
    }

    private Fix positionAt(long timeNs) {
      return at(xKm + eastKmPerS * Nanos.toSeconds(timeNs), yKm);
    }

    @Override
    public int address() {
      return address;
    }

    @Override
    public long nowNs() {
      return nowNs;
    }

    @Override
    public int hopLimit() {
      return 64;
    }

    @Override
    public Random random() {
      return random;
    }

    @Override
    public Fix position() {
      return positionAt(nowNs);
    }

    @Override
    public Vec3 drift() {
      return Sphere.east(position().up()).times(eastKmPerS / 6378.137);
    }

    @Override
    public List<Neighbour> neighbours() {
      return List.of();
    }

    @Override
    public Surroundings surroundingsAt(long timeNs) {
      return null;
    }

    @Override
    public LocalTopology localTopology() {
      return null;
    }

    @Override
    public Fix locate(int destination) {
      return oracle ? node(destination).position() : null;
    }

    @Override
    public Reach reach() {
      return new Reach(rangeKm * 1000, 0);
    }

    @Override
    public boolean acknowledges() {
      return feedback;
    }

    @Override
    public void transmit(int nextHop, Packet frame) {
      emit(nextHop, false, frame, frame.bytes());
    }

    @Override
    public void transmitControl(int nextHop, byte[] frame) {
      emit(nextHop, false, null, frame);
    }

    @Override
    public Radio backbone() {
      return backboneKm == 0
          ? null
          : new Radio() {
            @Override
            public Reach reach() {
              return new Reach(backboneKm * 1000, 0);
            }

            @Override
            public void transmit(int nextHop, Packet frame) {
              emit(nextHop, true, frame, frame.bytes());
            }

            @Override
            public void transmitControl(int nextHop, byte[] frame) {
              emit(nextHop, true, null, frame);
            }
          };
    }

    @Override
    public Reception reception() {
      return reception;
    }

    @Override
    public long setting(String name) {
      return settings.get(name);
    }

    @Override
    public boolean restarted() {
      return life > 1;
    }

    @Override
    public boolean isUrgent(Packet packet) {
      return urgent;
    }

    @Override
    public void count(String name) {
      counts.merge(name, 1, Integer::sum);
    }

    @Override
    public void deliver(Packet payload) {
      if (Arrays.equals(payload.bytes(), PAYLOAD)) {
        delivered.add(address);
      } else {
        dropped.add(DropReason.MALFORMED);
      }
    }

    @Override
    public void drop(Packet packet, DropReason reason) {
      dropped.add(reason);
    }

    @Override
    public void schedule(long delayNs, Runnable task) {
      int setIn = life;
      later(
          delayNs,
          () -> {
            if (life == setIn) {
              task.run();
            }
          });
    }
  }
}
