package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.log.Transmission;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.DropReason;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The basic access of 802.11's distributed coordination function, with its times stretched to the
 * longest range. All who sense a frame for one node keep quiet until its acknowledgement could have
 * crossed that range, and the sender waits as long for it.
 */
final class CsmaMac extends QueuedMac {
  private static final int HEADER_BYTES = 28;
  private static final int ACK_BYTES = 14;
  private static final long BASE_SLOT_NS = 20 * Nanos.MICROSECOND;

  private final OmniSpec.Csma csma;
  private final InterferenceTracker interference;
  private final long difsNs;
  private final long ackNs;
  private final long ackWaitNs;
  private final Station[] stations;

  CsmaMac(ChannelContext context, OmniPaths paths, OmniSpec.Csma csma) {
    super(context, paths);
    this.csma = csma;
    long roundTripNs = 2 * paths.longestFlightNs();
    long slotNs = csma.slotNs() == OmniSpec.AUTO ? BASE_SLOT_NS + roundTripNs : csma.slotNs();
    difsNs = csma.sifsNs() + 2 * slotNs;
    ackNs = csma.preambleNs() + paths.radio.airNs(ACK_BYTES);
    // The last nanosecond lets an acknowledgement from the very edge of the range count.
    ackWaitNs = csma.sifsNs() + ackNs + roundTripNs + 1;
    stations = new Station[context.fleet.size()];
    Arrays.setAll(
        stations,
        node ->
            new Station(
                new Backoff(
                    slotNs,
                    Seeds.stream(
                        context.seed, "backoff", paths.radio.name(), context.fleet.id(node)))));
    interference = new InterferenceTracker(context, paths, this::onSignal);
  }

  @Override
  public long packetsHeld() {
    return super.packetsHeld() + Arrays.stream(stations).filter(Station::holdsPacket).count();
  }

  @Override
  void serve(Frame frame, long timeNs) {
    stations[frame.from()].take(frame, timeNs);
  }

  private void onSignal(int node, InterferenceTracker.Burst burst, long startNs, long endNs) {
    boolean answered = burst.frame.to() != Frame.BROADCAST && burst.attempt() != null;
    stations[node].defer(startNs, endNs + (answered ? ackWaitNs : 0) + difsNs);
  }

  private final class Station {
    private final Backoff backoff;
    private @Nullable Frame frame;
    private int window = csma.cwMin();
    private int retries;
    private boolean contending;
    private boolean arrived;
    private boolean acknowledged;
    private DropReason cause = DropReason.NO_LINK;

    /** The end of a busy spell that began too late to stop this station's turn. */
    private long unnoticedUntilNs = Long.MIN_VALUE;

    Station(Backoff backoff) {
      this.backoff = backoff;
    }

    boolean holdsPacket() {
      return frame != null && frame.carriesData() && !arrived;
    }

    void take(Frame next, long timeNs) {
      frame = next;
      retries = 0;
      arrived = false;
      acknowledged = false;
      backoff.onFrame(timeNs, window);
      contend(next);
    }

    void defer(long timeNs, long untilNs) {
      if (contending && backoff.isTooLateToStop(timeNs)) {
        unnoticedUntilNs = Math.max(unnoticedUntilNs, untilNs);
      } else {
        backoff.pause(timeNs, untilNs);
      }
    }

    /** The turn only ever moves later, so one task is enough, which looks again when it runs. */
    private void contend(Frame next) {
      contending = true;
      context.eventQueue.at(
          backoff.dueNs(),
          timeNs -> {
            if (backoff.dueNs() > timeNs) {
              contend(next);
            } else {
              transmit(next, timeNs);
            }
          });
    }

    private void transmit(Frame next, long timeNs) {
      contending = false;
      backoff.pause(timeNs, Math.max(unnoticedUntilNs, timeNs));
      if (!paths.isPresent(next.from(), timeNs)) {
        frame = null;
        window = csma.cwMin();
        discard(arrived ? next.emptied() : next, timeNs, DropReason.NODE_DOWN);
        return;
      }
      Try attempt = new Try(this, next, timeNs);
      interference.send(attempt);
      boolean toAll = next.to() == Frame.BROADCAST;
      context.eventQueue.at(
          attempt.endNs + (toAll ? 0 : ackWaitNs),
          overNs -> conclude(next, toAll || acknowledged, overNs));
    }

    private void conclude(Frame sent, boolean done, long timeNs) {
      if (!done && retries++ < csma.retries()) {
        window = Math.min(2 * window + 1, csma.cwMax());
        backoff.draw(window);
        contend(sent);
        return;
      }
      frame = null;
      window = csma.cwMin();
      backoff.draw(window);
      if (!done) {
        giveUp(sent, timeNs);
      }
      serveNext(sent.from(), timeNs);
    }

    /** A packet that did arrive does not come back too, where a real radio would make two of it. */
    private void giveUp(Frame sent, long timeNs) {
      context.log.gaveUp(timeNs);
      context.post(
          sent.from(), new AirMessage.Returned(timeNs, arrived ? sent.emptied() : sent, cause));
      withdraw(sent.from(), sent.to())
          .forEach(waiting -> context.post(sent.from(), new AirMessage.Returned(timeNs, waiting)));
    }
  }

  /** One attempt to send a frame. */
  private final class Try extends InterferenceTracker.Burst {
    private final Station sender;
    private final Transmission.Attempt attempt;

    Try(Station sender, Frame frame, long startNs) {
      super(
          frame,
          startNs,
          startNs + csma.preambleNs() + paths.radio.airNs(HEADER_BYTES + frame.bytes().length));
      this.sender = sender;
      if (sender.arrived) {
        attempt = Transmission.Attempt.DUPLICATE;
      } else {
        attempt = sender.retries == 0 ? Transmission.Attempt.FIRST : Transmission.Attempt.RETRY;
      }
    }

    @Override
    Transmission.Attempt attempt() {
      return attempt;
    }

    @Override
    void onHeard(int node, float signalDbm, long timeNs) {
      if (frame.to() == node) {
        sender.arrived = true;
        Frame ack =
            new Frame(
                frame.radio(),
                node,
                frame.from(),
                Frame.Kind.CONTROL,
                Trace.NONE,
                0,
                new byte[ACK_BYTES]);
        context.eventQueue.at(
            timeNs + csma.sifsNs(), startNs -> interference.send(new Ack(sender, ack, startNs)));
      }
      if (attempt != Transmission.Attempt.DUPLICATE) {
        context.send(node, new AirMessage.Receive(timeNs, frame.afterHop(), signalDbm));
      }
    }

    @Override
    void onMissed(DropReason reason) {
      sender.cause = reason;
    }
  }

  private final class Ack extends InterferenceTracker.Burst {
    private final Station waiting;

    Ack(Station waiting, Frame frame, long startNs) {
      super(frame, startNs, startNs + ackNs);
      this.waiting = waiting;
    }

    @Override
    Transmission.@Nullable Attempt attempt() {
      return null;
    }

    @Override
    void onHeard(int node, float signalDbm, long timeNs) {
      waiting.acknowledged = true;
    }

    @Override
    void onMissed(DropReason reason) {
      waiting.cause = reason;
    }
  }
}
