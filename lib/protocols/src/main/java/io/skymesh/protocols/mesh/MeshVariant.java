package io.skymesh.protocols.mesh;

import io.skymesh.core.geo.Fix;
import io.skymesh.protocols.aodv.AodvRouter;
import io.skymesh.protocols.aodv.Variant;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.DataPacket;
import io.skymesh.protocols.table.Timers;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Mesh in the Sky adds to AODV: a second radio, clusters, locations and the buffer. */
final class MeshVariant extends Variant {
  private static final int MAX_HAND_OVERS = 8;

  private final boolean clusters;
  private final @Nullable Backbone backbone;
  private final Membership membership;
  private final Map<Integer, Whereabouts> locations = new HashMap<>();
  private final AodvRouter aodv;

  MeshVariant(RouterContext node) {
    super(node);
    clusters = node.setting("clusters") != 0;
    Radio second = node.backbone();
    backbone = second == null ? null : new Backbone(node, second);
    membership = new Membership(node);
    aodv = new AodvRouter(node, this);
  }

  Router start() {
    Backbone links = backbone;
    if (links != null) {
      Timers.repeat(node, node.setting("hello"), node.setting("hello") / 4, () -> advertise(links));
    }
    return aodv.start();
  }

  @Override
  protected Radio radioTo(int neighbour) {
    return backbone != null && backbone.hasPeer(neighbour) ? backbone.radio : node;
  }

  @Override
  protected void broadcast(byte[] frame) {
    super.broadcast(frame);
    if (backbone != null) {
      backbone.radio.transmitControl(RouterContext.BROADCAST, frame);
    }
  }

  /** A mesh point is heard from further away than it can be answered. */
  @Override
  protected boolean admits(int neighbour) {
    if (backbone != null && node.reception().onBackbone()) {
      return backbone.hasPeer(neighbour);
    }
    Whereabouts other = locations.get(neighbour);
    Fix own = node.position();
    return other == null
        || own == null
        || other.cluster() != neighbour
        || node.reach().obstacle(own, other.position()) == null;
  }

  @Override
  protected void onForeign(int from, byte[] frame) {
    Ccm ccm = Ccm.read(frame);
    if (ccm == null) {
      return;
    }
    locations.put(from, ccm.whereabouts());
    if (backbone == null) {
      membership.hear(from, ccm);
    } else if (node.reception().onBackbone()) {
      backbone
          .hear(from, ccm)
          .forEach(
              path ->
                  aodv.offerRoute(
                      path.cluster(), path.seq(), path.hops(), from, Backbone.lifeNs(ccm)));
    }
    if (admits(from)) {
      aodv.onHello(from, ccm.seq(), ccm.lifeNs());
    }
  }

  /** A request's cluster may be a relay's. What a mesh point has said of itself stands. */
  @Override
  protected void onExtensions(int subject, byte[] extensions) {
    Whereabouts told = Whereabouts.read(ByteBuffer.wrap(extensions));
    if (told != null) {
      locations.merge(
          subject,
          told,
          (old, _) -> old.cluster() == subject ? new Whereabouts(subject, told.position()) : told);
    }
  }

  @Override
  protected byte[] describe(int subject) {
    Whereabouts known = subject == node.address() ? own(cluster()) : locations.get(subject);
    return known == null ? new byte[0] : known.bytes();
  }

  /**
   * A node may hear a mesh point that it has no path to, so its later requests claim no cluster.
   */
  @Override
  protected byte[] request(boolean desperate) {
    Whereabouts own = own(desperate || !clusters ? Whereabouts.NO_CLUSTER : cluster());
    return own == null ? new byte[0] : own.bytes();
  }

  /**
   * A member leaves a request from an associated cluster to the backbone, and its own mesh point
   * then makes it that cluster's.
   */
  @Override
  protected byte @Nullable [] relay(byte[] extensions) {
    Whereabouts origin = Whereabouts.read(ByteBuffer.wrap(extensions));
    if (origin == null || origin.cluster() == Whereabouts.NO_CLUSTER) {
      return extensions;
    }
    if (backbone != null) {
      return new Whereabouts(node.address(), origin.position()).bytes();
    }
    Ccm own = membership.cluster();
    return own != null && own.associated().contains(origin.cluster()) ? null : extensions;
  }

  @Override
  protected boolean greets(boolean needed) {
    return backbone == null;
  }

  @Override
  protected long holdNs() {
    return node.setting("buffer") == 0 ? 0 : node.setting("hold");
  }

  @Override
  protected void onKept(Trouble trouble) {
    node.count("kept_" + trouble.name().toLowerCase(Locale.ROOT));
  }

  /**
   * The neighbour nearest the destination, if it is nearer than this node; or else one in another
   * cluster.
   */
  @Override
  protected int handOver(DataPacket packet, List<Integer> neighbours) {
    Fix own = node.position();
    if (holdNs() == 0 || own == null || packet.handOvers() >= MAX_HAND_OVERS) {
      return NOBODY;
    }
    Whereabouts target = locations.get(packet.destination());
    int nearer = NOBODY;
    int foreign = NOBODY;
    double leastM = target == null ? 0 : own.distanceM(target.position());
    for (int neighbour : neighbours) {
      Whereabouts other = locations.get(neighbour);
      if (other != null
          && target != null
          && other.position().distanceM(target.position()) < leastM) {
        leastM = other.position().distanceM(target.position());
        nearer = neighbour;
      }
      if (other != null
          && clusters
          && other.cluster() != Whereabouts.NO_CLUSTER
          && other.cluster() != cluster()) {
        foreign = neighbour;
      }
    }
    return nearer == NOBODY ? foreign : nearer;
  }

  private int cluster() {
    if (backbone != null) {
      return node.address();
    }
    Ccm own = membership.cluster();
    return own == null ? Whereabouts.NO_CLUSTER : own.whereabouts().cluster();
  }

  private @Nullable Whereabouts own(int cluster) {
    Fix position = node.position();
    return position == null ? null : new Whereabouts(cluster, position);
  }

  private void advertise(Backbone links) {
    Whereabouts own = own(node.address());
    if (own != null) {
      int seq = aodv.nextSeq();
      long lifeNs = 2 * node.setting("hello");
      node.count("ccm");
      node.transmitControl(
          RouterContext.BROADCAST,
          new Ccm(seq, lifeNs, own, links.associated(), List.of()).bytes());
      links.radio.transmitControl(
          RouterContext.BROADCAST, new Ccm(seq, lifeNs, own, List.of(), links.routes()).bytes());
    }
  }
}
