package io.skymesh.core.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import org.jspecify.annotations.Nullable;

/** Reads a batch that {@link EventEncoder} has written. */
public final class EventDecoder {
  private static final DropReason[] DROP_REASONS = DropReason.values();
  private static final HopEvent.Attempt[] ATTEMPTS = HopEvent.Attempt.values();
  private static final LinkEvent.Reason[] LINK_REASONS = LinkEvent.Reason.values();

  private static final GroundEvent.Kind[] GROUND_KINDS = GroundEvent.Kind.values();
  private static final GroupEvent.Kind[] GROUP_KINDS = GroupEvent.Kind.values();

  private final byte[] batch;
  private int position;
  private long previousNs;

  private EventDecoder(byte[] batch) {
    this.batch = batch;
  }

  /**
   * Hands each event of a batch to a listener.
   *
   * @throws RunFailedException at the first event that is malformed
   */
  public static void decode(byte[] batch, EventListener listener) {
    EventDecoder in = new EventDecoder(batch);
    while (in.position < batch.length) {
      in.event(listener);
    }
  }

  private void event(EventListener listener) {
    switch (getInt()) {
      case EventEncoder.SENT -> listener.onSent(trace());
      case EventEncoder.RESPONSE -> listener.onResponse(getInt(), time(), time());
      case EventEncoder.PATH -> listener.onPath(getInt(), time(), get() != 0);
      case EventEncoder.ENDED -> listener.onEnded(trace(), getInt(), time(), dropReason());
      case EventEncoder.HELD -> listener.onHeld(trace(), getInt(), get() != 0);
      case EventEncoder.HOP -> listener.onHop(hop());
      case EventEncoder.LINK ->
          listener.onLink(
              new LinkEvent(time(), getInt(), getInt(), getInt(), pick(LINK_REASONS, get())));
      case EventEncoder.GROUND ->
          listener.onGround(
              new GroundEvent(pick(GROUND_KINDS, get()), time(), getInt(), getInt(), getInt()));
      case EventEncoder.GROUP ->
          listener.onGroup(
              new GroupEvent(
                  pick(GROUP_KINDS, get()), time(), getInt(), new Ipv6.Address(get(), get())));
      case EventEncoder.NODE -> listener.onNode(text());
      case EventEncoder.FLOW -> listener.onFlow(getInt(), getInt());
      case EventEncoder.END -> listener.onEnd(time());
      case EventEncoder.PROGRESS -> listener.onProgress(time());
      default -> throw malformed();
    }
  }

  private HopEvent hop() {
    return new HopEvent(
        new PacketId(getInt(), time()),
        getInt(),
        getInt(),
        getInt(),
        getInt(),
        time(),
        time(),
        dropReason(),
        pick(ATTEMPTS, get()),
        getInt(),
        getInt(),
        Float.intBitsToFloat(getInt()));
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    for (int left = getInt(); left > 0; left--) {
      text.append((char) get());
    }
    return text.toString();
  }

  private Trace trace() {
    return new Trace(getInt(), time(), getInt(), getInt(), 0);
  }

  private @Nullable DropReason dropReason() {
    long ordinal = get();
    return ordinal == -1 ? null : pick(DROP_REASONS, ordinal);
  }

  private static <T> T pick(T[] constants, long ordinal) {
    if (ordinal < 0 || ordinal >= constants.length) {
      throw malformed();
    }
    return constants[(int) ordinal];
  }

  private long time() {
    previousNs += get();
    return previousNs;
  }

  private int getInt() {
    return (int) get();
  }

  private long get() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE && position < batch.length; shift += 7) {
      byte next = batch[position++];
      zigzag |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return zigzag >>> 1 ^ -(zigzag & 1);
      }
    }
    throw malformed();
  }

  private static RunFailedException malformed() {
    return new RunFailedException("a batch of events is malformed");
  }
}
