package io.skymesh.channel.model.lateness;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Ingress;
import io.skymesh.channel.model.medium.Transmitter;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import java.util.function.ObjLongConsumer;

/**
 * The one place where the channel makes up for a host that is late. Where the past can still be
 * filled in, a late frame is sent at its own time. Elsewhere it starts at the present, and its
 * trace records the difference as delay that the host added. In {@code sim} no frame is late.
 */
public final class LatenessCompensator implements Ingress {
  /** How far past its limit a queue may grow with frames that later ones have overtaken. */
  private static final int MAX_EXCESS_FRAMES = 16;

  private final ChannelContext context;

  /** Idle intervals are recorded only once a frame has been late, which keeps {@code sim} fast. */
  private boolean anyFrameWasLate;

  public LatenessCompensator(ChannelContext context) {
    this.context = context;
  }

  /**
   * The time at which a new frame counts as offered: its stamp, unless the node's clock is ahead.
   *
   * @param hostNs when the host brought the frame
   */
  public long offerTimeNs(long stampNs, long hostNs) {
    anyFrameWasLate |= stampNs < hostNs;
    return Math.min(stampNs, hostNs);
  }

  /** The time at which a pointing command takes effect, which is the present if it is late. */
  public long commandTimeNs(int node, long effectiveNs) {
    // Every shard gets every command, so only the node's own shard counts it.
    context.log.counters.add(
        Counter.LATE_COMMANDS, effectiveNs < context.nowNs() && context.owns(node) ? 1 : 0);
    return Math.max(effectiveNs, context.nowNs());
  }

  @Override
  public Port portOf(Transmitter transmitter) {
    return new BackfillingPort(transmitter);
  }

  @Override
  public void admit(Frame frame, long stampNs, ObjLongConsumer<Frame> model) {
    long timeNs = Math.max(stampNs, context.nowNs());
    context.hold(frame.slipped(stampNs, timeNs), timeNs, model);
  }

  @Override
  public void returnToSender(Frame frame, long timeNs) {
    if (frame.carriesData()) {
      long dueNs = Math.max(timeNs, context.nowNs());
      context.post(frame.from(), new AirMessage.Returned(dueNs, frame.slipped(timeNs, dueNs)));
    }
  }

  /**
   * Deals with a frame that a frame with a later stamp has overtaken. Queueing all such frames
   * would make a burst that the model never had, so each goes where the transmitter was idle.
   */
  private final class BackfillingPort implements Port {
    private final Transmitter transmitter;
    private final IdleIntervals idle = new IdleIntervals();
    private long lastOfferNs = Long.MIN_VALUE;

    BackfillingPort(Transmitter transmitter) {
      this.transmitter = transmitter;
    }

    @Override
    public void openAt(long timeNs) {
      idle.clear();
      transmitter.blockUntil(timeNs);
      lastOfferNs = Math.max(lastOfferNs, timeNs);
    }

    @Override
    public void offer(Frame frame, long stampNs) {
      boolean overtaken = stampNs < lastOfferNs && idle.anyAfter(stampNs);
      long startNs = overtaken ? idle.take(stampNs, transmitter.airTimeNs(frame)) : Nanos.NEVER;
      if (startNs != Nanos.NEVER) {
        transmitter.sendAt(frame, startNs);
        return;
      }
      lastOfferNs = Math.max(lastOfferNs, stampNs);
      if (anyFrameWasLate && lastOfferNs > transmitter.busyUntilNs()) {
        idle.add(transmitter.busyUntilNs(), lastOfferNs);
      }
      Frame delayed = frame.slipped(stampNs, lastOfferNs);
      if (overtaken && transmitter.excess() < MAX_EXCESS_FRAMES) {
        // On time, this frame would have left before the waiting ones, so it takes no place of
        // theirs.
        transmitter.append(delayed, lastOfferNs);
      } else {
        transmitter.offer(delayed, lastOfferNs);
      }
    }
  }
}
