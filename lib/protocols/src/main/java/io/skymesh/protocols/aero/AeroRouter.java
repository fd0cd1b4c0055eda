package io.skymesh.protocols.aero;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads every frame that this node hears, and moves data between the queue, the ferry and the air.
 */
final class AeroRouter implements Router {
  private final RouterContext node;
  private final AeroOptions options;
  private final Picture picture;
  private final NextHops nextHops;
  private final Outbox outbox;
  private final Ferry ferry;
  private final Voice voice;
  private final Updates updates;
  private final Groups groups;

  AeroRouter(RouterContext node) {
    this.node = node;
    options = AeroOptions.of(node);
    picture = new Picture(node, options);
    LinkMap links = new LinkMap(node);
    nextHops = new NextHops(node, options, picture, links);
    outbox = new Outbox(node, options);
    ferry = new Ferry(node, options, outbox, this::canLeave, this::queue);
    voice = new Voice(node, options, picture, outbox, this::congestion);
    updates = new Updates(node, voice, picture, links);
    groups = new Groups(node, voice);
  }

  Router start() {
    voice.start();
    if (picture.isStation(node.address())) {
      new Station(node, options, updates).start();
    }
    return this;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    onSendMultipath(destination, payload, 0);
  }

  @Override
  public void onSendMultipath(int destination, Packet payload, int spread) {
    Cargo cargo = Cargo.of(node, destination, picture.isStation(destination), payload, spread);
    route(
        !options.stealth()
            ? cargo.with(cargo.envelope().onward(0, false, picture.located(destination)))
            : cargo);
  }

  @Override
  public void onSendToGroup(int group, byte[] packet) {
    groups.send(group, packet);
  }

  @Override
  public boolean isCongested(int peer, int dscp) {
    return Envelope.priorityOf(dscp) < outbox.congestion()
        || (ferry.isNearlyFull()
            && ferry.holdsFor(picture.isStation(peer) ? Envelope.ANY_STATION : peer));
  }

  @Override
  public void onData(int from, Packet frame) {
    NpFrame read = hear(from, frame.bytes());
    boolean whole = read != null && read.isPayloadWhole();
    // Only AeroTP has a use for a damaged payload.
    if (read == null || (!whole && read.envelope().protocol() != Segment.PROTOCOL)) {
      node.drop(frame, DropReason.BIT_ERROR);
      return;
    }
    Envelope envelope = whole ? read.envelope() : read.envelope().markCorrupted();

    route(new Cargo(envelope, frame.withBytes(read.payload()), from, node.nowNs(), 0));
  }

  @Override
  public void onReturned(int nextHop, Packet frame) {
    NpFrame read = NpFrame.read(frame.bytes());
    if (read == null || (picture.isStation(node.address()) && picture.isStation(nextHop))) {
      node.drop(frame, DropReason.NO_LINK);
    } else {
      route(new Cargo(read.envelope(), frame.withBytes(read.payload()), nextHop, node.nowNs(), 0));
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    picture.onLinkFailure(neighbour);
  }

  @Override
  public void onControl(int from, byte[] frame) {
    NpFrame read = hear(from, frame);
    if (read == null || !read.isPayloadWhole()) {
      return;
    }
    if (read.envelope().protocol() == Envelope.IP) {
      groups.onPacket(read.envelope(), read.payload());
    } else if (!picture.isStation(node.address())) {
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
    return outbox.packets() + ferry.size();
  }

  private int congestion() {
    return ferry.isNearlyFull() ? Envelope.PRIORITIES : outbox.congestion();
  }

  private @Nullable NpFrame hear(int from, byte[] frame) {
    NpFrame read = NpFrame.read(frame);
    if (read != null && !node.reception().onBackbone()) {
      picture.hear(from, read.sender());
      updates.onPresence(from, read.sender().updateNs());
    }
    return read;
  }

  private void route(Cargo cargo) {
    Envelope envelope = cargo.envelope();
    int addressee = envelope.addressee();
    Radio ground =
        picture.isStation(node.address()) && picture.isStation(addressee) ? node.backbone() : null;
    if (addressee == node.address()) {
      if (envelope.corrupted()) {
        node.count("corrupted");
      }
      node.deliver(cargo.unpack());
    } else if (envelope.hopsLeft() == 0) {
      node.drop(cargo.payload(), DropReason.HOP_LIMIT);
    } else if (ground != null) {
      transmit(ground, addressee, cargo);
    } else {
      queue(cargo);
    }
  }

  private boolean canLeave(Cargo cargo) {
    return nextHops.choose(cargo) != NextHops.NOBODY;
  }

  private void queue(Cargo cargo) {
    outbox.add(
        cargo.envelope().priority(),
        cargo.payload().bytes().length,
        new Outbox.Job() {
          @Override
          public int send() {
            int next = nextHops.choose(cargo);
            if (next != NextHops.NOBODY) {
              return transmit(node, next, cargo);
            }
            ferry.hold(cargo);
            return 0;
          }

          @Override
          public Packet packet() {
            return cargo.payload();
          }
        });
  }

  private int transmit(Radio radio, int next, Cargo cargo) {
    Envelope onward =
        cargo
            .envelope()
            .onward(1, picture.isRelay(node.address()), nextHops.targetOf(cargo.envelope()));
    byte[] frame = voice.frame(onward, next, cargo.payload().bytes(), radio.equals(node));
    radio.transmit(next, cargo.payload().withBytes(frame));
    return frame.length;
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    picture.heard().forEach(neighbour -> links.accept(node.address(), neighbour));
  }
}
