package io.skymesh.channel.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.scenario.RadioSpec;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A radio that everyone in reach hears. Senders do not contend: each has the full rate. */
final class OmniMedium implements Medium {
  private final Air air;
  private final int index;
  private final RadioSpec radio;
  private final Propagation propagation;
  private final Transmitter[] transmitters;

  /** Two, since frames from either side of a window's end arrive mixed. */
  private final @Nullable SpatialIndex[] windows = new SpatialIndex[2];

  OmniMedium(Air air, int index, RadioSpec radio) {
    this.air = air;
    this.index = index;
    this.radio = radio;
    propagation = new Propagation(air, radio);
    transmitters = new Transmitter[air.fleet.size()];
    Arrays.setAll(transmitters, _ -> new Transmitter(air, radio, this::launch));
  }

  @Override
  public RadioSpec radio() {
    return radio;
  }

  @Override
  public int index() {
    return index;
  }

  @Override
  public void offer(Frame frame, long atNs) {
    transmitters[frame.from()].offer(frame, atNs);
  }

  @Override
  public boolean linked(int a, int b, long timeNs) {
    Fix from = fixAt(a, timeNs);
    Fix to = fixAt(b, timeNs);
    return from != null && to != null && radio.reach().obstacle(from, to) == null;
  }

  @Override
  public void forEachCandidate(int node, long timeNs, IntConsumer visitor) {
    long window = Math.floorDiv(timeNs, SpatialIndex.WINDOW_NS);
    int slot = (int) (window & 1);
    SpatialIndex near = windows[slot];
    if (near == null || near.window != window) {
      near = new SpatialIndex(air.fleet, index, radio.reach().rangeM(), window);
      windows[slot] = near;
    }
    near.forEachNear(node, visitor);
  }

  @Override
  public int lockedLinks() {
    return 0;
  }

  private void launch(Frame frame, long startNs, long endNs) {
    Fix from = fixAt(frame.from(), startNs);
    if (from == null) {
      air.log.unsent(frame, startNs, DropReason.NODE_DOWN);
      return;
    }
    air.log.begin(frame, startNs, endNs);
    if (frame.to() == Frame.BROADCAST) {
      forEachCandidate(
          frame.from(), startNs, receiver -> reach(frame, from, receiver, startNs, endNs));
    } else {
      reach(frame, from, frame.to(), startNs, endNs);
    }
    air.log.end();
  }

  private void reach(Frame frame, Fix from, int receiver, long startNs, long endNs) {
    Fix to = fixAt(receiver, startNs);
    double distanceM = to == null ? Double.NaN : from.distanceM(to);
    DropReason obstacle = to == null ? DropReason.NODE_DOWN : radio.reach().obstacle(from, to);
    if (obstacle == null) {
      propagation.carry(frame, receiver, distanceM, endNs);
    } else if (frame.to() == receiver) {
      air.log.lost(frame, receiver, distanceM, obstacle);
    }
  }

  private @Nullable Fix fixAt(int node, long timeNs) {
    return air.fleet.has(node, index) ? air.fleet.fixAt(node, timeNs) : null;
  }
}
