package io.skymesh.example;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** One node's router. It transmits, delivers or drops every packet at once. */
final class RandomProgressRouter implements Router {
  private final RouterContext node;
  private final int choices;

  RandomProgressRouter(RouterContext node, int choices) {
    this.node = node;
    this.choices = choices;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    Fix target = node.locate(destination);
    if (target == null) {
      node.drop(payload, DropReason.NO_LOCATION);
    } else {
      forward(new Header(destination, node.hopLimit(), target.up()), payload);
    }
  }

  @Override
  public void onData(int from, Packet frame) {
    Header header = Header.read(frame);
    if (header == null) {
      node.drop(frame, DropReason.MALFORMED);
    } else if (header.destination() == node.address()) {
      node.deliver(Header.payloadOf(frame));
    } else {
      forward(header, Header.payloadOf(frame));
    }
  }

  /** The link went before the frame could cross it, so the packet gets its hop back. */
  @Override
  public void onReturned(int nextHop, Packet frame) {
    node.count("rerouted");
    forward(Objects.requireNonNull(Header.read(frame)).plusHops(1), Header.payloadOf(frame));
  }

  private void forward(Header header, Packet payload) {
    List<Neighbour> candidates = candidates(header);
    if (candidates.isEmpty()) {
      node.drop(payload, DropReason.NO_ROUTE);
    } else if (header.hopsLeft() == 0) {
      node.drop(payload, DropReason.HOP_LIMIT);
    } else {
      Neighbour next = candidates.get(node.random().nextInt(candidates.size()));
      node.transmit(next.address(), header.plusHops(-1).prependTo(payload));
    }
  }

  /** The destination if it is a neighbour, and otherwise the best neighbours that make progress. */
  private List<Neighbour> candidates(Header header) {
    for (Neighbour neighbour : node.neighbours()) {
      if (neighbour.address() == header.destination()) {
        return List.of(neighbour);
      }
    }
    Fix own = node.position();
    if (own == null) {
      return List.of();
    }
    double ownDistanceM = Sphere.chordM(own.up(), header.target());
    return node.neighbours().stream()
        .filter(neighbour -> distanceM(neighbour, header) < ownDistanceM)
        .sorted(Comparator.comparingDouble(neighbour -> distanceM(neighbour, header)))
        .limit(choices)
        .toList();
  }

  private static double distanceM(Neighbour neighbour, Header header) {
    return Sphere.chordM(neighbour.site(), header.target());
  }
}
