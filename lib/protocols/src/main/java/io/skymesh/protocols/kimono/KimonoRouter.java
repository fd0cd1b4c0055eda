package io.skymesh.protocols.kimono;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.GfgState;
import io.skymesh.protocols.geographic.LocalView;
import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.wire.PointField;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Forwards greedily, or else round the face of the Gabriel graph (2.2), or holds a packet until it
 * can be greedy (5.2.4).
 */
final class KimonoRouter implements Router {
  private static final int MAX_HELD = 1_024;

  /** The delay is searched in so many steps. */
  private static final int STEPS = 20;

  private static final int NOBODY = -1;

  private final RouterContext node;
  private final Beacons beacons;
  private final Tables tables;
  private int held;

  KimonoRouter(RouterContext node, boolean twoHop) {
    this.node = node;
    beacons = new Beacons(node, twoHop);
    tables = beacons.tables;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    Fix target = node.locate(destination);
    target = target == null ? tables.locate(destination) : target;
    if (target == null) {
      node.drop(payload, DropReason.NO_LOCATION);
    } else {
      Vec3 point = PointField.rounded(target.up());
      route(
          new DataHeader(
              node.isUrgent(payload), node.hopLimit(), destination, point, point, new GfgState()),
          payload,
          NOBODY,
          true);
    }
  }

  @Override
  public void onData(int from, Packet frame) {
    DataHeader header = open(frame);
    if (header != null && header.destination() == node.address()) {
      node.deliver(payload(frame));
    } else if (header != null) {
      route(header, payload(frame), from, true);
    }
  }

  @Override
  public void onReturned(int nextHop, Packet frame) {
    DataHeader header = open(frame);
    if (header != null) {
      route(header.afresh(1), payload(frame), NOBODY, true);
    }
  }

  @Override
  public void onControl(int from, byte[] frame) {
    beacons.onBeacon(from, frame);
  }

  @Override
  public void onLinkFailure(int neighbour) {
    tables.onLinkFailure(neighbour);
  }

  @Override
  public int buffered() {
    return held;
  }

  private @Nullable DataHeader open(Packet frame) {
    DataHeader header = DataHeader.read(frame.bytes());
    if (header == null) {
      node.drop(frame, DropReason.MALFORMED);
    }
    return header;
  }

  private static Packet payload(Packet frame) {
    return frame.withBytes(
        Arrays.copyOfRange(frame.bytes(), DataHeader.BYTES, frame.bytes().length));
  }

  private void route(DataHeader header, Packet payload, int from, boolean mayWait) {
    PositionReport own = beacons.own();
    if (own == null) {
      node.drop(payload, DropReason.NODE_DOWN);
      return;
    }
    Surroundings now = tables.surroundings(own.extrapolate(own.timeNs()), own.timeNs());
    Neighbour greedy = greedy(header, now);
    if (greedy == null && mayWait && !header.course().isOnFace() && hold(header, payload, own)) {
      return;
    }
    boolean direct = greedy != null && greedy.address() == header.destination();
    Neighbour next =
        direct || now.neighbours().isEmpty()
            ? greedy
            : header
                .course()
                .choose(
                    new LocalView(node.address(), now, Tables.planar(now), header.target()),
                    previous(header, from));
    if (next == null || header.hopsLeft() == 0) {
      node.drop(payload, next == null ? DropReason.NO_ROUTE : DropReason.HOP_LIMIT);
      return;
    }
    node.count(!direct && header.course().isOnFace() ? "perimeter" : "greedy");
    node.transmit(next.address(), payload.withBytes(header.frame(own.up(), payload.bytes())));
  }

  /**
   * The table's position, where there is one, is the very one by which its edge is sorted among the
   * others.
   */
  private @Nullable Neighbour previous(DataHeader header, int from) {
    return from == NOBODY
        ? null
        : new Neighbour(
            from,
            Objects.requireNonNullElseGet(tables.locate(from), () -> Fix.of(header.sender(), 0)));
  }

  private static @Nullable Neighbour greedy(DataHeader header, Surroundings at) {
    Neighbour destination = at.neighbour(header.destination());
    return destination != null ? destination : NeighbourSelector.nearest(at, header.target());
  }

  /** Holds a standard packet if the tables foresee a greedy hop within the delay. */
  private boolean hold(DataHeader header, Packet payload, PositionReport own) {
    long mostNs = header.urgent() || held == MAX_HELD ? 0 : node.setting("delay");
    for (int step = 1; step <= STEPS && mostNs > 0; step++) {
      long thenNs = own.timeNs() + mostNs * step / STEPS;
      if (greedy(header, tables.surroundings(own.extrapolate(thenNs), thenNs)) != null) {
        held++;
        node.count("delayed");
        node.schedule(
            thenNs - own.timeNs(),
            () -> {
              held--;
              route(header, payload, NOBODY, false);
            });
        return true;
      }
    }
    return false;
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    Fix own = node.position();
    if (own != null) {
      tables
          .inReach(own, node.nowNs())
          .forEach(report -> links.accept(node.address(), report.address()));
    }
  }
}
