package io.skymesh.core.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers events into batches of bytes, which {@link EventDecoder} reads.
 *
 * <p>An event is its type and then its fields. Each is a signed number in zigzag form, written 7
 * bits to a byte with the lowest first. A time is the difference from the batch's previous time.
 */
public final class EventEncoder implements EventListener {
  static final int SENT = 0;
  static final int PATH = 1;
  static final int ENDED = 2;
  static final int HELD = 3;
  static final int HOP = 4;
  static final int LINK = 5;
  static final int NODE = 6;
  static final int FLOW = 7;
  static final int PROGRESS = 8;
  static final int RESPONSE = 9;
  static final int GROUND = 10;
  static final int END = 11;
  static final int GROUP = 12;

  /** Apart from an id, no event has over 14 fields, and no field has over 10 bytes. */
  private static final int MAX_EVENT_BYTES = 140;

  private final int batchBytes;
  private final Consumer<byte[]> batches;
  private byte[] buffer = {};
  private int length;
  private long previousNs;

  /** Makes an encoder that hands on a batch whenever it has grown to the given size. */
  public EventEncoder(int batchBytes, Consumer<byte[]> batches) {
    this.batchBytes = batchBytes;
    this.batches = batches;
  }

  /** Returns the events that have not been handed on, and starts a new batch. */
  public byte[] take() {
    byte[] batch = Arrays.copyOf(buffer, length);
    length = 0;
    previousNs = 0;
    return batch;
  }

  @Override
  public void onSent(Trace packet) {
    begin(SENT);
    putTrace(packet);
  }

  @Override
  public void onResponse(int flow, long firstSentNs, long requestSentNs) {
    begin(RESPONSE);
    put(flow);
    putTime(firstSentNs);
    putTime(requestSentNs);
  }

  @Override
  public void onPath(int flow, long timeNs, boolean exists) {
    begin(PATH);
    put(flow);
    putTime(timeNs);
    put(exists ? 1 : 0);
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    begin(ENDED);
    putTrace(packet);
    put(node);
    putTime(timeNs);
    put(reason == null ? -1 : reason.ordinal());
  }

  @Override
  public void onHeld(Trace packet, int node, boolean isCopy) {
    begin(HELD);
    putTrace(packet);
    put(node);
    put(isCopy ? 1 : 0);
  }

  @Override
  public void onHop(HopEvent hop) {
    DropReason loss = hop.loss();
    begin(HOP);
    put(hop.packet().flow());
    putTime(hop.packet().sentNs());
    put(hop.hop());
    put(hop.radio());
    put(hop.from());
    put(hop.to());
    putTime(hop.sentNs());
    putTime(hop.dueNs());
    put(loss == null ? -1 : loss.ordinal());
    put(hop.attempt().ordinal());
    put(hop.copy());
    put(hop.frameBytes());
    put(Float.floatToIntBits(hop.distanceM()));
  }

  @Override
  public void onLink(LinkEvent link) {
    begin(LINK);
    putTime(link.timeNs());
    put(link.radio());
    put(link.a());
    put(link.b());
    put(link.reason().ordinal());
  }

  @Override
  public void onGround(GroundEvent event) {
    begin(GROUND);
    put(event.kind().ordinal());
    putTime(event.timeNs());
    put(event.node());
    put(event.other());
    put(event.bytes());
  }

  @Override
  public void onGroup(GroupEvent event) {
    begin(GROUP);
    put(event.kind().ordinal());
    putTime(event.timeNs());
    put(event.node());
    put(event.group().high());
    put(event.group().low());
  }

  @Override
  public void onNode(String id) {
    begin(NODE);
    reserve(MAX_EVENT_BYTES + 3 * id.length());
    put(id.length());
    id.chars().forEach(this::put);
  }

  @Override
  public void onProgress(long untilNs) {
    begin(PROGRESS);
    putTime(untilNs);
  }

  @Override
  public void onEnd(long endNs) {
    begin(END);
    putTime(endNs);
  }

  @Override
  public void onFlow(int from, int to) {
    begin(FLOW);
    put(from);
    put(to);
  }

  private void begin(int type) {
    if (length >= batchBytes) {
      batches.accept(take());
    }
    reserve(MAX_EVENT_BYTES);
    put(type);
  }

  private void reserve(int bytes) {
    if (length + bytes > buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(length, Math.min(2 * length, batchBytes)) + bytes);
    }
  }

  /** The slip is left out, because only the node's own counters need it. */
  private void putTrace(Trace packet) {
    put(packet.flow());
    putTime(packet.sentNs());
    put(packet.packetBytes());
    put(packet.hops());
  }

  private void putTime(long timeNs) {
    put(timeNs - previousNs);
    previousNs = timeNs;
  }

  private void put(long value) {
    long rest = value << 1 ^ value >> 63;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      buffer[length++] = (byte) (rest | 0x80);
    }
    buffer[length++] = (byte) rest;
  }
}
