package io.skymesh.protocols.olsr;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.ProactiveRouter;
import io.skymesh.protocols.table.Timers;
import io.skymesh.protocols.wire.ControlPacket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Gatherers;

/**
 * One node's OLSR router. It sends HELLO and TC messages, floods by the default forwarding
 * algorithm (section 3.4), and computes routes when a packet needs them.
 */
final class OlsrRouter extends ProactiveRouter {
  private static final long DUPLICATE_HOLD_NS = 30 * Nanos.SECOND;

  /** A message stays valid for this many of its emission intervals. */
  private static final int HOLD_INTERVALS = 3;

  private final OlsrOptions options;
  private final RouteExpiry expiry;
  private final Neighbourhood neighbourhood;
  private final TopologySet topology;
  private final ExpiringSet duplicates;
  private Map<Integer, Integer> nextHops = Map.of();
  private List<Integer> advertised = List.of();
  private long advertiseUntilNs = Long.MIN_VALUE;
  private int packetSeq;
  private int messageSeq;
  private int ansn;

  OlsrRouter(RouterContext node) {
    super(node);
    options = OlsrOptions.of(node);
    expiry = new RouteExpiry(node);
    neighbourhood = new Neighbourhood(node, expiry, HOLD_INTERVALS * options.helloNs());
    topology = new TopologySet(node, expiry);
    duplicates = new ExpiringSet(node, DUPLICATE_HOLD_NS);
    // Other nodes may still remember the sequence numbers that this node used before its restart.
    messageSeq = node.restarted() ? node.random().nextInt(0x10000) : 0;
  }

  Router start() {
    Timers.repeat(node, options.helloNs(), options.helloNs() / 4, this::sendHello);
    Timers.repeat(
        node, options.tcNs(), Math.min(options.helloNs(), options.tcNs()) / 4, this::sendTc);
    return this;
  }

  @Override
  protected int nextHop(int destination) {
    if (expiry.startRecomputing()) {
      nextHops = topology.routes(neighbourhood.candidates());
    }
    return nextHops.getOrDefault(destination, NO_HOP);
  }

  @Override
  public void onControl(int from, byte[] frame) {
    ControlPacket packet = ControlPacket.read(frame, Message.PORT);
    for (Message message : packet == null ? List.<Message>of() : Message.read(packet.payload())) {
      if (message.ttl() > 0 && message.originator() != node.address()) {
        process(from, message);
      }
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    if (options.linkFeedback()) {
      neighbourhood.onLinkFailure(neighbour);
    }
  }

  private void process(int from, Message message) {
    if (message.type() == Message.HELLO) {
      Hello hello = Hello.read(message.body());
      if (hello != null) {
        neighbourhood.onHello(from, message.validNs(), hello);
      }
    } else if (neighbourhood.isSymmetric(from)
        && duplicates.add(ExpiringSet.key(message.originator(), message.seq()))) {
      if (message.type() == Message.TC) {
        topology.onTc(message);
      }
      if (message.ttl() > 1 && neighbourhood.isSelector(from)) {
        node.schedule(
            Timers.jitterNs(node, options.helloNs() / 4),
            () -> send("forwarded", message.forwarded()));
      }
    }
  }

  private void sendHello() {
    Map<Integer, Integer> codes = neighbourhood.codes();
    for (List<Integer> part : parts(List.copyOf(codes.keySet()))) {
      Map<Integer, Integer> listed = new TreeMap<>();
      part.forEach(address -> listed.put(address, codes.getOrDefault(address, 0)));
      send(
          "hello",
          new Message(
              Message.HELLO,
              HOLD_INTERVALS * options.helloNs(),
              node.address(),
              1,
              0,
              ++messageSeq,
              Hello.body(options.helloNs(), options.willingness(), listed)));
    }
  }

  /**
   * Sends the MPR selector set. After the last selector has gone, empty TC messages follow until
   * the earlier ones have expired.
   */
  private void sendTc() {
    List<Integer> selectors = neighbourhood.selectors();
    ansn += selectors.equals(advertised) ? 0 : 1;
    advertised = selectors;
    advertiseUntilNs =
        selectors.isEmpty() ? advertiseUntilNs : node.nowNs() + HOLD_INTERVALS * options.tcNs();
    if (node.nowNs() < advertiseUntilNs) {
      parts(selectors)
          .forEach(
              part ->
                  send(
                      "tc",
                      new Message(
                          Message.TC,
                          HOLD_INTERVALS * options.tcNs(),
                          node.address(),
                          0xff,
                          0,
                          ++messageSeq,
                          TopologySet.body(ansn, part))));
    }
  }

  private static List<List<Integer>> parts(List<Integer> addresses) {
    return addresses.isEmpty()
        ? List.of(addresses)
        : addresses.stream().gather(Gatherers.windowFixed(Message.MAX_ADDRESSES)).toList();
  }

  private void send(String counter, Message message) {
    node.count(counter);
    node.transmitControl(
        RouterContext.BROADCAST,
        new ControlPacket(
                node.address(),
                RouterContext.BROADCAST,
                1,
                Message.PORT,
                message.packet(++packetSeq))
            .bytes());
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    for (MprSelection.Candidate neighbour : neighbourhood.candidates()) {
      links.accept(node.address(), neighbour.address());
      neighbour.twoHopNeighbours().stream()
          .forEach(remote -> links.accept(neighbour.address(), remote));
    }
    topology.tellLinks(links);
  }
}
