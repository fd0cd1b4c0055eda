package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.log.Transmission;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.OmniSpec;

/**
 * Gives the nodes that have the radio their slots in turn, in order of address, whether or not they
 * are present. A frame goes as soon as it fits in what is left of one of its sender's slots.
 */
final class TdmaMac extends QueuedMac {
  /** The default slot holds a packet of at least this length, and a routing header of the next. */
  private static final int USUAL_PACKET_BYTES = 1_500;

  private static final int HEADER_ROOM_BYTES = 200;

  private final InterferenceTracker interference;
  private final long slotNs;
  private final long stepNs;

  /** By node: its first slot in a round. One more entry has the number of all. */
  private final int[] firstSlots;

  private long packetsOnAir;

  TdmaMac(ChannelContext context, OmniPaths paths, OmniSpec.Tdma tdma) {
    super(context, paths);
    interference = new InterferenceTracker(context, paths, (_, _, _, _) -> {});
    slotNs =
        tdma.slotNs() == OmniSpec.AUTO
            ? paths.radio.airNs(
                Math.max(context.config.network().mtu(), USUAL_PACKET_BYTES) + HEADER_ROOM_BYTES)
            : tdma.slotNs();
    stepNs = slotNs + (tdma.guardNs() == OmniSpec.AUTO ? paths.longestFlightNs() : tdma.guardNs());
    firstSlots = new int[context.fleet.size() + 1];
    for (int node = 0; node < context.fleet.size(); node++) {
      firstSlots[node + 1] =
          firstSlots[node]
              + (context.fleet.has(node, paths.index) ? context.fleet.node(node).slots() : 0);
    }
  }

  @Override
  public long packetsHeld() {
    return super.packetsHeld() + packetsOnAir;
  }

  @Override
  void serve(Frame frame, long timeNs) {
    long airNs = paths.radio.airNs(frame.bytes().length);
    if (airNs > slotNs) {
      discard(frame, timeNs, DropReason.TOO_LONG);
    } else {
      context.hold(frame, startNs(frame.from(), timeNs, airNs), this::launch);
    }
  }

  private long startNs(int node, long timeNs, long airNs) {
    long slot = Math.floorDiv(timeNs, stepNs);
    if (timeNs + airNs > slot * stepNs + slotNs) {
      slot++;
    }
    int round = firstSlots[firstSlots.length - 1];
    int place = Math.floorMod(slot, round);
    if (place < firstSlots[node] || place >= firstSlots[node + 1]) {
      slot += Math.floorMod(firstSlots[node] - place, round);
    }
    return Math.max(timeNs, slot * stepNs);
  }

  private void launch(Frame frame, long startNs) {
    if (!paths.isPresent(frame.from(), startNs)) {
      discard(frame, startNs, DropReason.NODE_DOWN);
      return;
    }
    Shot shot = new Shot(frame, startNs);
    interference.send(shot);
    context.eventQueue.at(shot.endNs, timeNs -> serveNext(frame.from(), timeNs));
  }

  /** A frame that is sent once, and not acknowledged. */
  private final class Shot extends InterferenceTracker.Burst {
    private final int packets;

    Shot(Frame frame, long startNs) {
      super(frame, startNs, startNs + paths.radio.airNs(frame.bytes().length));
      packets = frame.carriesData() ? 1 : 0;
      packetsOnAir += packets;
    }

    @Override
    Transmission.Attempt attempt() {
      return Transmission.Attempt.FIRST;
    }

    @Override
    void onHeard(int node, float signalDbm, long timeNs) {
      packetsOnAir -= packets;
      context.send(
          node,
          new AirMessage.Receive(
              timeNs,
              paths.errorModel.asHeard(frame.afterHop(), node, signalDbm, endNs),
              signalDbm));
    }

    @Override
    void onMissed(DropReason reason) {
      packetsOnAir -= packets;
      context.log.drop(frame, reason);
    }
  }
}
