package io.skymesh.protocols.tag;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.wire.HeaderRewrite;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One node's TAG router. It adds, checks and removes headers, and the {@link NextHopSelector}
 * chooses the next hop. If the chosen link is in the snapshot but has gone, a second header takes
 * the packet on a detour to that link's far end, which is called the via-point.
 */
final class TagRouter implements Router {
  /**
   * A via-point was a neighbour a moment ago. If it is more hops away than this, a restart is
   * cheaper.
   */
  private static final int MAX_DETOUR_HOPS = 32;

  private final RouterContext node;
  private final NextHopSelector selector;

  /**
   * A packet with its decoded header, the header of its via-point if it has one, and its payload's
   * offset.
   */
  private record DecodedPacket(
      TagHeader header, @Nullable TagHeader via, Packet packet, int payloadAt) {
    DecodedPacket withVia(@Nullable TagHeader other) {
      return new DecodedPacket(header, other, packet, payloadAt);
    }
  }

  TagRouter(RouterContext node, NextHopSelector selector) {
    this.node = node;
    this.selector = selector;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    Fix target = node.locate(destination);
    if (target == null) {
      node.drop(payload, DropReason.NO_LOCATION);
      return;
    }
    TagHeader header = new TagHeader(node.address(), destination, target.up(), node.hopLimit());
    route(new DecodedPacket(header, null, payload, 0), node.address());
  }

  @Override
  public void onData(int from, Packet frame) {
    DecodedPacket decoded = decode(frame);
    if (decoded == null) {
      return;
    }
    TagHeader via = decoded.via();
    if (decoded.header().destination == node.address()) {
      node.deliver(
          frame.withBytes(
              Arrays.copyOfRange(frame.bytes(), decoded.payloadAt(), frame.bytes().length)));
    } else if (via == null) {
      route(decoded, from);
    } else if (via.destination == node.address()) {
      route(decoded.withVia(null), via.source);
    } else {
      detour(decoded, via, from);
    }
  }

  @Override
  public void onReturned(int nextHop, Packet frame) {
    DecodedPacket decoded = decode(frame);
    if (decoded == null) {
      return;
    }
    TagHeader header = decoded.header();
    TagHeader via = decoded.via();
    header.hopsLeft++;
    Surroundings snapshot =
        header.mode == TagHeader.Mode.GREEDY ? null : node.surroundingsAt(header.snapshotNs);
    Neighbour lost = snapshot == null ? null : snapshot.neighbour(nextHop);
    if (via != null) {
      via.resetProgress();
      detour(decoded, via, node.address());
    } else if (lost != null) {
      startDetour(decoded, lost);
    } else {
      restart(decoded);
    }
  }

  /** Decodes a frame. If the frame is malformed, this drops it and returns null. */
  private @Nullable DecodedPacket decode(Packet frame) {
    TagHeader first = TagHeader.read(frame.bytes(), 0);
    if (first != null && !first.via) {
      return new DecodedPacket(first, null, frame, TagHeader.BYTES);
    }
    TagHeader own = first == null ? null : TagHeader.read(frame.bytes(), TagHeader.BYTES);
    if (own == null || own.via) {
      node.drop(frame, DropReason.MALFORMED);
      return null;
    }
    return new DecodedPacket(own, first, frame, 2 * TagHeader.BYTES);
  }

  private void route(DecodedPacket decoded, int from) {
    Neighbour next = selector.choose(decoded.header(), from);
    if (next == null) {
      node.drop(decoded.packet(), DropReason.NO_ROUTE);
    } else if (linked(next)) {
      send(decoded, next);
    } else {
      startDetour(decoded, next);
    }
  }

  private void startDetour(DecodedPacket decoded, Neighbour lost) {
    TagHeader via = new TagHeader(node.address(), lost.address(), lost.site(), MAX_DETOUR_HOPS);
    via.via = true;
    detour(decoded.withVia(via), via, node.address());
  }

  private void detour(DecodedPacket decoded, TagHeader via, int from) {
    Neighbour next = via.hopsLeft == 0 ? null : selector.choose(via, from);
    if (next != null && !linked(next)) {
      via.resetProgress();
      next = selector.choose(via, from);
    }
    if (next == null) {
      restart(decoded);
    } else {
      via.hopsLeft--;
      send(decoded, next);
    }
  }

  private void restart(DecodedPacket decoded) {
    if (decoded.header().restart()) {
      route(decoded.withVia(null), node.address());
    } else {
      node.drop(decoded.packet(), DropReason.NO_ROUTE);
    }
  }

  private boolean linked(Neighbour next) {
    Surroundings now = node.surroundingsAt(node.nowNs());
    return now != null && now.neighbour(next.address()) != null;
  }

  private void send(DecodedPacket decoded, Neighbour next) {
    TagHeader header = decoded.header();
    TagHeader via = decoded.via();
    if (header.hopsLeft == 0) {
      node.drop(decoded.packet(), DropReason.HOP_LIMIT);
      return;
    }
    header.hopsLeft--;
    ByteBuffer out =
        ByteBuffer.wrap(
            HeaderRewrite.start(
                node,
                decoded.packet(),
                decoded.payloadAt(),
                (via == null ? 1 : 2) * TagHeader.BYTES));
    if (via != null) {
      via.write(out);
    }
    header.write(out);
    node.transmit(next.address(), decoded.packet().withBytes(out.array()));
  }
}
