package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The AeroRP router of one node. It reads every frame that the node hears, and moves data packets
 * between the send queue, the ferry queue and the radio.
 */
final class AeroRouter implements Router {
  private final RouterContext node;
  private final AeroOptions options;
  private final NeighbourTable neighbours;
  private final NextHopSelector nextHops;
  private final SendQueue sendQueue;
  private final FerryQueue ferry;
  private final Advertiser advertiser;
  private final UpdateStore updates;
  private final GroupFlooding groups;

  AeroRouter(RouterContext node) {
    this.node = node;
    options = AeroOptions.of(node);
    neighbours = new NeighbourTable(node, options);
    LinkStateTable links = new LinkStateTable(node);
    nextHops = new NextHopSelector(node, options, neighbours, links);
    sendQueue = new SendQueue(node, options);
    ferry = new FerryQueue(node, options, sendQueue, this::canLeave, this::queue);
    advertiser = new Advertiser(node, options, neighbours, sendQueue, this::congestion);
    updates = new UpdateStore(node, advertiser, neighbours, links);
    groups = new GroupFlooding(node, advertiser);
  }

  Router start() {
    advertiser.start();
    if (neighbours.isStation(node.address())) {
      new GroundStation(node, options, updates).start();
    }
    return this;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    onSendMultipath(destination, payload, 0);
  }

  @Override
  public void onSendMultipath(int destination, Packet payload, int spread) {
    DataPacket data =
        DataPacket.of(node, destination, neighbours.isStation(destination), payload, spread);
    route(
        !options.stealth()
            ? data.with(data.header().onward(0, false, neighbours.located(destination)))
            : data);
  }

  @Override
  public void onSendToGroup(int group, Packet packet) {
    groups.send(group, packet);
  }

  @Override
  public void onSendToGroup(int group, byte[] packet) {
    groups.send(group, new Packet(packet, Trace.NONE));
  }

  @Override
  public boolean isCongested(int peer, int dscp) {
    return NpHeader.priorityOf(dscp) < sendQueue.congestion()
        || (ferry.isNearlyFull()
            && ferry.holdsFor(neighbours.isStation(peer) ? NpHeader.ANY_STATION : peer));
  }

  @Override
  public void onData(int from, Packet frame) {
    NpFrame read = hear(from, frame.bytes());
    boolean intact = read != null && read.isPayloadIntact();
    // Only AeroTP has a use for a damaged payload.
    if (read == null || (!intact && read.header().protocol() != Segment.PROTOCOL)) {
      node.drop(frame, DropReason.BIT_ERROR);
      return;
    }
    NpHeader header = intact ? read.header() : read.header().markCorrupted();

    route(new DataPacket(header, frame.withBytes(read.payload()), from, node.nowNs(), 0));
  }

  @Override
  public void onReturned(int nextHop, Packet frame) {
    NpFrame read = NpFrame.read(frame.bytes());
    if (read == null || (neighbours.isStation(node.address()) && neighbours.isStation(nextHop))) {
      node.drop(frame, DropReason.NO_LINK);
    } else {
      route(
          new DataPacket(read.header(), frame.withBytes(read.payload()), nextHop, node.nowNs(), 0));
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    neighbours.onLinkFailure(neighbour);
  }

  @Override
  public void onControl(int from, byte[] frame) {
    onGroupFrame(from, new Packet(frame, Trace.NONE));
  }

  /** AeroNP's header says whether a frame has a packet or a message of AeroRP. */
  @Override
  public void onGroupFrame(int from, Packet frame) {
    NpFrame read = hear(from, frame.bytes());
    if (read == null || !read.isPayloadIntact()) {
      return;
    }
    if (read.header().protocol() == NpHeader.IP) {
      groups.onPacket(read.header(), frame.withBytes(read.payload()));
    } else if (!neighbours.isStation(node.address())) {
      Update update = Update.read(read.payload(), node.missionPlan().nodeCount());
      if (update != null) {
        updates.onUpdate(update, read.nextHop());
      }
    }
  }

  @Override
  public void onOverheard(int from, int to, boolean isData, byte[] frame) {
    if (isData) {
      hear(from, Arrays.copyOf(frame, Math.min(frame.length, NpFrame.EXTENDED_BYTES)));
    } else {
      onControl(from, frame);
    }
  }

  @Override
  public int buffered() {
    return sendQueue.packets() + ferry.size();
  }

  private int congestion() {
    return ferry.isNearlyFull() ? NpHeader.PRIORITIES : sendQueue.congestion();
  }

  private @Nullable NpFrame hear(int from, byte[] frame) {
    NpFrame read = NpFrame.read(frame);
    if (read != null && !node.reception().onBackbone()) {
      neighbours.hear(from, read.sender());
      updates.onSenderState(from, read.sender().updateNs());
    }
    return read;
  }

  private void route(DataPacket data) {
    NpHeader header = data.header();
    int addressee = header.addressee();
    Radio ground = groundTo(addressee);
    if (addressee == node.address()) {
      deliver(data);
    } else if (header.hopsLeft() == 0) {
      node.drop(data.payload(), DropReason.HOP_LIMIT);
    } else if (ground != null) {
      transmit(ground, addressee, data);
    } else if (neighbours.isStation(node.address()) && !neighbours.isStation(addressee)) {
      // A packet that was sent to the stations first goes on to its aircraft from here.
      queue(data.with(header.toward(addressee)));
    } else {
      queue(data);
    }
  }

  /** The ground network, if it joins this node to another. */
  private @Nullable Radio groundTo(int other) {
    return neighbours.isStation(node.address()) && neighbours.isStation(other)
        ? node.backbone()
        : null;
  }

  /** A segment whose own header is damaged is of no use, and would pass for an application's. */
  private void deliver(DataPacket data) {
    if (data.header().corrupted()) {
      node.count("corrupted");
      if (data.header().protocol() != NpHeader.IP && !Segment.hasHeader(data.payload().bytes())) {
        node.drop(data.payload(), DropReason.BIT_ERROR);
        return;
      }
    }
    node.deliver(data.unpack());
  }

  private boolean canLeave(DataPacket data) {
    return nextHops.choose(nextHops.steer(data)) != NextHopSelector.NOBODY;
  }

  private void queue(DataPacket data) {
    sendQueue.add(
        data.header().priority(),
        data.payload().bytes().length,
        new SendQueue.Job() {
          @Override
          public int send() {
            DataPacket steered = nextHops.steer(data);
            int next = nextHops.choose(steered);
            if (next == NextHopSelector.NOBODY) {
              ferry.hold(data);
              return 0;
            }
            Radio ground = groundTo(next);
            if (ground == null) {
              return transmit(node, next, steered);
            }
            transmit(ground, next, steered);
            return 0;
          }

          @Override
          public Packet packet() {
            return data.payload();
          }
        });
  }

  private int transmit(Radio radio, int next, DataPacket data) {
    NpHeader onward =
        data.header()
            .onward(1, neighbours.isRelay(node.address()), nextHops.targetOf(data.header()));
    byte[] frame = advertiser.frame(onward, next, data.payload().bytes(), radio.equals(node));
    radio.transmit(next, data.payload().withBytes(frame));
    return frame.length;
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    neighbours.heard().forEach(neighbour -> links.accept(node.address(), neighbour));
  }
}
