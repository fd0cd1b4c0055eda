package io.skymesh.channel.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.RadioSpec;
import java.util.Arrays;

/** Takes a frame along a clear path: bit errors, and then the flight time. */
final class Propagation {
  private final Air air;
  private final double logBitSurvival;
  private final long[] nodeKeys;

  Propagation(Air air, RadioSpec radio) {
    this.air = air;
    logBitSurvival = StrictMath.log1p(-radio.ber());
    nodeKeys = new long[air.fleet.size()];
    Arrays.setAll(
        nodeKeys,
        address -> Seeds.key(air.seed, "bit errors", radio.name(), air.fleet.id(address)));
  }

  /** Carries a frame whose last bit leaves at the given time. */
  void carry(Frame frame, int receiver, double distanceM, long endNs) {
    if (damaged(frame, receiver, endNs)) {
      air.log.lost(frame, receiver, distanceM, DropReason.BIT_ERROR);
    } else {
      long dueNs = endNs + Reach.flightNs(distanceM);
      air.log.arrives(receiver, distanceM, dueNs);
      air.post(receiver, new AirMessage.Receive(dueNs, frame.afterHop()));
    }
  }

  /** The draw is a function of the two ids and the time, so no other link can change it. */
  private boolean damaged(Frame frame, int receiver, long endNs) {
    if (logBitSurvival == 0) {
      return false;
    }
    double loss = -StrictMath.expm1(logBitSurvival * 8 * frame.bytes().length);
    long link = Seeds.mix(nodeKeys[frame.from()], nodeKeys[receiver]);
    return Seeds.uniform(Seeds.mix(link, endNs)) < loss;
  }
}
