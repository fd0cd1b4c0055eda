package io.skymesh.protocols.mesh;

import io.skymesh.core.geo.Fix;
import io.skymesh.protocols.aodv.AodvHooks;
import io.skymesh.protocols.aodv.AodvRouter;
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
final class MeshHooks extends AodvHooks {
  private static final int MAX_HAND_OVERS = 8;

  private final MeshOptions options;
  private final @Nullable Backbone backbone;
  private final ClusterMembership membership;
  private final Map<Integer, LocationExtension> locations = new HashMap<>();
  private final AodvRouter aodv;

  MeshHooks(RouterContext node) {
    super(node);
    options = MeshOptions.of(node);
    Radio second = node.backbone();
    backbone = second == null ? null : new Backbone(node, second);
    membership = new ClusterMembership(node);
    aodv = new AodvRouter(node, this);
  }

  Router start() {
    Backbone links = backbone;
    if (links != null) {
      Timers.repeat(node, options.helloNs(), options.helloNs() / 4, () -> advertise(links));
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

  /**
   * Ignores a mesh point that is beyond this node's own range, because a mesh point's radio reaches
   * further than an ordinary node's.
   */
  @Override
  protected boolean acceptsRoutesFrom(int neighbour) {
    if (backbone != null && node.reception().onBackbone()) {
      return backbone.hasPeer(neighbour);
    }
    LocationExtension other = locations.get(neighbour);
    Fix own = node.position();
    return other == null
        || own == null
        || other.cluster() != neighbour
        || node.reach().obstacle(own, other.position()) == null;
  }

  @Override
  protected void onUnknownFrame(int from, byte[] frame) {
    Ccm ccm = Ccm.read(frame);
    if (ccm == null) {
      return;
    }
    locations.put(from, ccm.location());
    if (backbone == null) {
      membership.onCcm(from, ccm);
    } else if (node.reception().onBackbone()) {
      backbone
          .onCcm(from, ccm)
          .forEach(
              path ->
                  aodv.offerRoute(
                      path.cluster(), path.seq(), path.hops(), from, Backbone.lifeNs(ccm)));
    }
    if (acceptsRoutesFrom(from)) {
      aodv.onHello(from, ccm.seq(), ccm.lifeNs());
    }
  }

  /**
   * Records a node's location. A forwarding mesh point replaces the cluster in a request, so an
   * extension never changes the cluster of a known mesh point.
   */
  @Override
  protected void onExtensions(int subject, byte[] extensions) {
    LocationExtension reported = LocationExtension.read(ByteBuffer.wrap(extensions));
    if (reported != null) {
      locations.merge(
          subject,
          reported,
          (old, _) ->
              old.cluster() == subject
                  ? new LocationExtension(subject, reported.position())
                  : reported);
    }
  }

  @Override
  protected byte[] replyExtensions(int subject) {
    LocationExtension known =
        subject == node.address() ? ownLocation(cluster()) : locations.get(subject);
    return known == null ? new byte[0] : known.bytes();
  }

  /**
   * Repeated requests name no cluster, because the node may hear a mesh point to which it has no
   * path.
   */
  @Override
  protected byte[] requestExtensions(boolean afterFailedFlood) {
    LocationExtension own =
        ownLocation(
            afterFailedFlood || !options.clusters() ? LocationExtension.NO_CLUSTER : cluster());
    return own == null ? new byte[0] : own.bytes();
  }

  /**
   * An ordinary node does not forward a request from an associated cluster, because the backbone
   * carries that request. A mesh point forwards a request under its own cluster.
   */
  @Override
  protected byte @Nullable [] forwardedExtensions(byte[] extensions) {
    LocationExtension origin = LocationExtension.read(ByteBuffer.wrap(extensions));
    if (origin == null || origin.cluster() == LocationExtension.NO_CLUSTER) {
      return extensions;
    }
    if (backbone != null) {
      return new LocationExtension(node.address(), origin.position()).bytes();
    }
    Ccm own = membership.cluster();
    return own != null && own.associated().contains(origin.cluster()) ? null : extensions;
  }

  @Override
  protected boolean shouldSendHello(boolean needed) {
    return backbone == null;
  }

  @Override
  protected long holdNs() {
    return options.buffer() ? options.holdNs() : 0;
  }

  @Override
  protected void onBuffered(RouteFailure failure) {
    node.count("kept_" + failure.name().toLowerCase(Locale.ROOT));
  }

  /**
   * Chooses the neighbour that is nearest the destination, if that neighbour is nearer than this
   * node. Otherwise chooses a neighbour in another cluster.
   */
  @Override
  protected int handOver(DataPacket packet, List<Integer> neighbours) {
    Fix own = node.position();
    if (holdNs() == 0 || own == null || packet.handOvers() >= MAX_HAND_OVERS) {
      return NO_NODE;
    }
    LocationExtension target = locations.get(packet.destination());
    int nearer = NO_NODE;
    int inOtherCluster = NO_NODE;
    double minM = target == null ? 0 : own.distanceM(target.position());
    for (int neighbour : neighbours) {
      LocationExtension other = locations.get(neighbour);
      if (other != null && target != null && other.position().distanceM(target.position()) < minM) {
        minM = other.position().distanceM(target.position());
        nearer = neighbour;
      }
      if (other != null
          && options.clusters()
          && other.cluster() != LocationExtension.NO_CLUSTER
          && other.cluster() != cluster()) {
        inOtherCluster = neighbour;
      }
    }
    return nearer == NO_NODE ? inOtherCluster : nearer;
  }

  private int cluster() {
    if (backbone != null) {
      return node.address();
    }
    Ccm own = membership.cluster();
    return own == null ? LocationExtension.NO_CLUSTER : own.location().cluster();
  }

  private @Nullable LocationExtension ownLocation(int cluster) {
    Fix position = node.position();
    return position == null ? null : new LocationExtension(cluster, position);
  }

  private void advertise(Backbone links) {
    LocationExtension own = ownLocation(node.address());
    if (own != null) {
      int seq = aodv.nextSeq();
      long lifeNs = 2 * options.helloNs();
      node.count("ccm");
      node.transmitControl(
          RouterContext.BROADCAST,
          new Ccm(seq, lifeNs, own, links.associated(), List.of()).bytes());
      links.radio.transmitControl(
          RouterContext.BROADCAST, new Ccm(seq, lifeNs, own, List.of(), links.routes()).bytes());
    }
  }
}
