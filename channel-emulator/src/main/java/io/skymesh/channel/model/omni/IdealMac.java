package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.Transmitter;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import java.util.Arrays;

/** Senders do not contend: each has the full rate, and frames that overlap at a node all arrive. */
final class IdealMac {
  private final ChannelContext context;
  private final OmniPaths paths;

  private IdealMac(ChannelContext context, OmniPaths paths) {
    this.context = context;
    this.paths = paths;
  }

  static Mac of(ChannelContext context, OmniPaths paths) {
    IdealMac ideal = new IdealMac(context, paths);
    if (paths.radio.omni().priorities()) {
      return new QueuedMac(context, paths) {
        @Override
        void serve(Frame frame, long timeNs) {
          long endNs = timeNs + paths.radio.airNs(frame.bytes().length);
          ideal.launch(frame, timeNs, endNs);
          context.eventQueue.at(endNs, freeNs -> serveNext(frame.from(), freeNs));
        }
      };
    }
    Transmitter[] transmitters = new Transmitter[context.fleet.size()];
    Arrays.setAll(transmitters, _ -> new Transmitter(context, paths.radio, ideal::launch));
    return new Mac() {
      @Override
      public void offer(Frame frame, long atNs) {
        transmitters[frame.from()].offer(frame, atNs);
      }

      @Override
      public int waiting(int node) {
        return transmitters[node].waiting();
      }
    };
  }

  private void launch(Frame frame, long startNs, long endNs) {
    if (!paths.isPresent(frame.from(), startNs)) {
      context.log.unsent(frame, startNs, DropReason.NODE_DOWN);
      return;
    }
    context.log.begin(frame, startNs, endNs);
    if (frame.to() == Frame.BROADCAST) {
      paths.forEachCandidate(
          frame.from(), startNs, receiver -> reach(frame, receiver, startNs, endNs));
    } else {
      reach(frame, frame.to(), startNs, endNs);
    }
    context.log.end();
    if (frame.to() != Frame.BROADCAST && paths.radio.omni().overhear()) {
      paths.forEachCandidate(
          frame.from(),
          startNs,
          other -> {
            if (other != frame.to()) {
              reach(frame.overheard(), other, startNs, endNs);
            }
          });
    }
  }

  private void reach(Frame frame, int receiver, long startNs, long endNs) {
    OmniPaths.Path path = paths.between(frame.from(), receiver, startNs);
    DropReason obstacle = path.obstacle();
    if (obstacle == null) {
      paths.errorModel.carry(
          frame,
          receiver,
          path.distanceM(),
          paths.signalDbm(frame.from(), frame.kind(), path.distanceM()),
          startNs,
          endNs);
    } else if (frame.to() == receiver || path.inReach()) {
      context.log.lost(frame, receiver, path.distanceM(), obstacle);
    }
  }
}
