package io.skymesh.protocols.aero;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One fragment of a ground station's update. Big-endian:
 *
 * <pre>
 *  0 type (1): 2   1 rebroadcast (1)   2 time, ms (4)   6 the previous update's, or 0 (4)
 * 10 fragment (2)   12 fragments (2)   14 legs (2)   16 links (2)
 * each leg: node (2), end in ms (4), {@link Motion} (26)
 * each link: its nodes (2 each), start and expiry in ms (4 each), cost (1)
 * </pre>
 *
 * @param previousNs 0 for a periodic update; a triggered one has only what has changed since this
 */
record Update(
    boolean rebroadcast,
    long timeNs,
    long previousNs,
    int fragment,
    int fragments,
    List<Leg> legs,
    List<Link> links) {
  static final byte TYPE = 2;
  private static final int HEAD_BYTES = 18;
  private static final int LEG_BYTES = 6 + Motion.BYTES;
  private static final int LINK_BYTES = 13;

  /**
   * A straight part of a node's flight, from the motion's time until the end. A leg that ends when
   * it starts withdraws the node.
   */
  record Leg(int node, Motion motion, long endNs) {}

  /** Two nodes, the lower first, are in reach from the start until the expiry. */
  record Link(int a, int b, long startNs, long expiryNs, int cost) {
    int key() {
      return a << 16 | b;
    }
  }

  /** Splits an update into fragments of at most {@code maxBytes}. */
  static List<Update> split(
      boolean rebroadcast,
      long timeNs,
      long previousNs,
      List<Leg> legs,
      List<Link> links,
      int maxBytes) {
    int legsEach = (maxBytes - HEAD_BYTES) / LEG_BYTES;
    int linksEach = (maxBytes - HEAD_BYTES) / LINK_BYTES;
    int ofLegs = Math.ceilDiv(legs.size(), legsEach);
    int count = Math.clamp(ofLegs + (long) Math.ceilDiv(links.size(), linksEach), 1, 0xffff);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Update(
                    rebroadcast,
                    timeNs,
                    previousNs,
                    i,
                    count,
                    part(legs, i, legsEach),
                    i < ofLegs ? List.of() : part(links, i - ofLegs, linksEach)))
        .toList();
  }

  /** Returns null unless the message is a valid update for a run with this many nodes. */
  static @Nullable Update read(byte[] message, int nodes) {
    ByteBuffer in = ByteBuffer.wrap(message);
    if (message.length < HEAD_BYTES
        || message[0] != TYPE
        || message.length
            != HEAD_BYTES + in.getChar(14) * LEG_BYTES + in.getChar(16) * LINK_BYTES) {
      return null;
    }
    in.position(2);
    Update update =
        new Update(
            message[1] != 0,
            TimestampField.get(in),
            TimestampField.get(in),
            in.getChar(),
            in.getChar(),
            new ArrayList<>(),
            new ArrayList<>());
    in.position(HEAD_BYTES);
    for (int left = in.getChar(14); left > 0; left--) {
      int node = in.getChar();
      long endNs = TimestampField.get(in);
      Motion motion = Motion.read(in);
      if (motion == null || node >= nodes) {
        return null;
      }
      update.legs.add(new Leg(node, motion, endNs));
    }
    while (in.hasRemaining()) {
      update.links.add(
          new Link(
              in.getChar(),
              in.getChar(),
              TimestampField.get(in),
              TimestampField.get(in),
              in.get() & 0xff));
    }
    return update.fragment < update.fragments
            && update.previousNs < update.timeNs
            && update.links.stream().allMatch(link -> link.a() < link.b() && link.b() < nodes)
        ? update
        : null;
  }

  byte[] bytes() {
    byte[] bytes = new byte[HEAD_BYTES + legs.size() * LEG_BYTES + links.size() * LINK_BYTES];
    ByteBuffer out = ByteBuffer.wrap(bytes).put(TYPE).put((byte) (rebroadcast ? 1 : 0));
    TimestampField.put(out, timeNs);
    TimestampField.put(out, previousNs);
    out.putShort((short) fragment)
        .putShort((short) fragments)
        .putShort((short) legs.size())
        .putShort((short) links.size());
    for (Leg leg : legs) {
      TimestampField.put(out.putShort((short) leg.node()), leg.endNs());
      Motion.put(out, leg.motion());
    }
    for (Link link : links) {
      TimestampField.put(out.putShort((short) link.a()).putShort((short) link.b()), link.startNs());
      TimestampField.put(out, link.expiryNs());
      out.put((byte) link.cost());
    }
    return bytes;
  }

  private static <T> List<T> part(List<T> all, int index, int each) {
    return all.stream().skip((long) index * each).limit(each).toList();
  }
}
