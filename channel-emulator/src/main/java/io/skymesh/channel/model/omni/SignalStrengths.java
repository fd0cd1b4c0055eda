package io.skymesh.channel.model.omni;

import io.skymesh.api.propagation.LinkBudgetCalculator;
import io.skymesh.api.propagation.SignalPath;
import io.skymesh.channel.model.fleet.Fleet;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.scenario.RadioSpec;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Applies a radio's link budget to the fleet: each node's power, position and attitude. */
final class SignalStrengths {
  /** Whether a signal is audible wherever the receiver is in range. */
  final boolean fallsWithDistanceAlone;

  private final Fleet fleet;
  private final LinkBudgetCalculator calculator;
  private final Reach[] reaches;
  private final double[] powersDbm;
  private final long[] nodeSeeds;

  SignalStrengths(ChannelContext context, RadioSpec radio, LinkBudget budget, Reach[] reaches) {
    this.reaches = reaches;
    fleet = context.fleet;
    calculator = new LinkBudgetCalculator(budget);
    fallsWithDistanceAlone =
        budget.model().name().equals("free-space") && !calculator.needsDirection();
    Map<Double, Double> powerByRange = new HashMap<>();
    powerByRange.put(radio.reach().rangeM(), budget.powerDbm());
    powersDbm = new double[reaches.length];
    nodeSeeds = new long[reaches.length];
    for (int node = 0; node < reaches.length; node++) {
      powersDbm[node] =
          powerByRange.computeIfAbsent(reaches[node].rangeM(), calculator::powerForRangeDbm);
      nodeSeeds[node] = Seeds.key(context.seed, "propagation", radio.name(), fleet.id(node));
    }
  }

  double signalDbm(int from, Fix sender, int to, Fix receiver, long timeNs) {
    double gainsDb =
        calculator.needsDirection()
            ? gainDb(from, sender, receiver, timeNs) + gainDb(to, receiver, sender, timeNs)
            : 2 * calculator.maxGainDb();
    return calculator.signalDbm(
        powersDbm[from], reaches[from].rangeM(), gainsDb, path(from, sender, to, receiver, timeNs));
  }

  /** The path loss and both gains in words. Empty for built-in models, where distance says all. */
  String describeTerms(int from, Fix sender, int to, Fix receiver, long timeNs) {
    if (calculator.isBuiltIn()) {
      return "";
    }
    boolean directed = calculator.needsDirection();
    return Text.format(
        "; the path loss is %s, and the antenna gain is %s at %s and %s at %s",
        decibels(calculator.pathLossDb(path(from, sender, to, receiver, timeNs))),
        decibels(directed ? gainDb(from, sender, receiver, timeNs) : calculator.maxGainDb()),
        fleet.id(from),
        decibels(directed ? gainDb(to, receiver, sender, timeNs) : calculator.maxGainDb()),
        fleet.id(to));
  }

  private static String decibels(double valueDb) {
    if (Double.isFinite(valueDb)) {
      return Text.format("%.1f dB", valueDb);
    }
    return valueDb > 0 ? "infinite (blocked)" : "nil (a null)";
  }

  private SignalPath path(int from, Fix sender, int to, Fix receiver, long timeNs) {
    // A sum is the same in both directions.
    long linkSeed = Seeds.mix(nodeSeeds[from] + nodeSeeds[to], 0);
    return new SignalPath(fleet.id(from), sender, fleet.id(to), receiver, timeNs, linkSeed);
  }

  boolean isAudible(double signalDbm) {
    return calculator.isAudible(signalDbm);
  }

  private double gainDb(int node, Fix own, Fix other, long timeNs) {
    Attitude attitude = Objects.requireNonNull(fleet.trajectory(node).attitudeAt(timeNs));
    return calculator.gainDb(attitude.look(other.ecef().minus(own.ecef())));
  }
}
