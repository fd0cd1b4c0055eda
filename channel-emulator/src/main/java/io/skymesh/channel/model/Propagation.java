package io.skymesh.channel.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.scenario.RadioSpec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes a frame along a clear path: bit errors and faults, and then the flight time. */
final class Propagation {
  private final Air air;
  private final int index;
  private final @Nullable LinkBudget budget;
  private final double logBitSurvival;
  private final long[] nodeKeys;

  Propagation(Air air, int index, RadioSpec radio) {
    this.air = air;
    this.index = index;
    budget = radio.omni().budget();
    logBitSurvival = StrictMath.log1p(-radio.ber());
    nodeKeys = new long[air.fleet.size()];
    Arrays.setAll(
        nodeKeys,
        address -> Seeds.key(air.seed, "bit errors", radio.name(), air.fleet.id(address)));
  }

  /** Carries a frame that is on the air between two times. */
  void carry(
      Frame frame, int receiver, double distanceM, float signalDbm, long startNs, long endNs) {
    DropReason damage =
        damage(frame.from(), receiver, frame.bytes().length, signalDbm, startNs, endNs);
    if (damage != null) {
      air.log.lost(frame, receiver, distanceM, damage);
    } else {
      long dueNs = endNs + Reach.flightNs(distanceM);
      air.log.arrives(receiver, distanceM, dueNs);
      air.post(receiver, new AirMessage.Receive(dueNs, frame.afterHop(), signalDbm));
    }
  }

  /**
   * Null if the bytes arrive whole. Draws are a function of the two ids and the time, so no other
   * link can change them.
   */
  @Nullable DropReason damage(
      int from, int receiver, int bytes, float signalDbm, long startNs, long endNs) {
    double logSurvival = budget == null ? logBitSurvival : StrictMath.log1p(-budget.ber(signalDbm));
    if (logSurvival == 0 && air.faults.isEmpty()) {
      return null;
    }
    long key = Seeds.mix(Seeds.mix(nodeKeys[from], nodeKeys[receiver]), endNs);
    return Seeds.uniform(key) < -StrictMath.expm1(logSurvival * 8 * bytes)
        ? DropReason.BIT_ERROR
        : air.faults.damage(index, from, receiver, bytes, startNs, key);
  }
}
