package io.skymesh.channel.model.medium;

import io.skymesh.channel.model.lateness.IdleIntervals;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A first-in, first-out, drop-tail queue in front of a radio that sends at a fixed rate. */
public final class Transmitter {
  /** How far past its limit the queue may grow with frames that the host has displaced. */
  private static final int MAX_DISPLACED = 16;

  private final ChannelContext context;
  private final RadioSpec radio;
  private final Launcher launcher;

  /**
   * When the frames that had to wait go on the air. A frame can reach the channel after its
   * modelled time, and then needs the length of the queue as it was at that time.
   */
  private final Deque<Long> startsNs = new ArrayDeque<>();

  private final Deque<Waiting> waiting = new ArrayDeque<>();

  private final IdleIntervals idle = new IdleIntervals();

  private long lastOfferNs = Long.MIN_VALUE;
  private long busyUntilNs = Long.MIN_VALUE;

  /** Puts a frame on the air. */
  @FunctionalInterface
  public interface Launcher {
    void launch(Frame frame, long startNs, long endNs);
  }

  public Transmitter(ChannelContext context, RadioSpec radio, Launcher launcher) {
    this.context = context;
    this.radio = radio;
    this.launcher = launcher;
  }

  /** The transmitter takes nothing before this time. */
  public void openAt(long timeNs) {
    idle.clear();
    busyUntilNs = Math.max(busyUntilNs, timeNs);
    lastOfferNs = Math.max(lastOfferNs, timeNs);
  }

  public void offer(Frame offered, long stampNs) {
    long airNs = radio.airNs(offered.bytes().length);
    // A later frame has overtaken this one. Queuing it now, with others as late, would make a burst
    // that the model never had, so it goes where the air was free at its own time.
    boolean overtaken = stampNs < lastOfferNs && idle.anyAfter(stampNs);
    long startNs = overtaken ? idle.take(stampNs, airNs) : Nanos.NEVER;
    if (startNs != Nanos.NEVER) {
      launcher.launch(offered, startNs, startNs + airNs);
    } else {
      lastOfferNs = Math.max(lastOfferNs, stampNs);
      boolean displaced = overtaken && waiting.size() < radio.queueFrames() + MAX_DISPLACED;
      enqueue(offered.slipped(stampNs, lastOfferNs), lastOfferNs, airNs, displaced);
    }
  }

  /**
   * A displaced frame would have gone before those that now wait, so it takes no place of theirs.
   */
  private void enqueue(Frame frame, long atNs, long airNs, boolean displaced) {
    while (!startsNs.isEmpty() && startsNs.getFirst() <= atNs) {
      startsNs.removeFirst();
    }
    long startNs = Math.max(atNs, busyUntilNs);
    if (startNs > atNs && !displaced) {
      if (startsNs.size() >= radio.queueFrames()) {
        context.log.unsent(frame, atNs, DropReason.QUEUE_FULL);
        return;
      }
      startsNs.addLast(startNs);
    } else if (startNs > busyUntilNs && context.framesComeLate) {
      idle.add(busyUntilNs, startNs);
    }
    busyUntilNs = startNs + airNs;
    if (waiting.isEmpty() && startNs <= context.nowNs()) {
      launcher.launch(frame, startNs, busyUntilNs);
    } else {
      Waiting next = new Waiting(frame, startNs, busyUntilNs);
      waiting.addLast(next);
      context.eventQueue.at(startNs, next);
    }
  }

  public int waiting() {
    return waiting.size();
  }

  /** Takes back the frames that are not on the air yet. */
  public List<Frame> withdraw() {
    List<Frame> frames = new ArrayList<>();
    for (Waiting entry : waiting) {
      entry.withdrawn = true;
      busyUntilNs = Math.min(busyUntilNs, entry.startNs);
      frames.add(entry.frame);
    }
    waiting.clear();
    startsNs.clear();
    return frames;
  }

  private final class Waiting implements ChannelContext.Holder {
    private final Frame frame;
    private final long startNs;
    private final long endNs;
    private boolean withdrawn;

    Waiting(Frame frame, long startNs, long endNs) {
      this.frame = frame;
      this.startNs = startNs;
      this.endNs = endNs;
    }

    @Override
    public void run(long timeNs) {
      if (!withdrawn) {
        waiting.removeFirst();
        launcher.launch(frame, startNs, endNs);
      }
    }

    @Override
    public boolean holdsPacket() {
      return !withdrawn && frame.carriesData();
    }
  }
}
