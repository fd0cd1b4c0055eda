package io.skymesh.core.scenario;

import java.util.List;

/**
 * The receiver's side of a link budget. The sender's side is all in its range: the distance at
 * which, by Friis's equation, its signal has fallen to the threshold.
 *
 * @param noiseDbm minus infinity if there are no bit errors
 * @param curve in order of SNR; empty for BPSK in a bandwidth equal to the rate
 */
public record LinkBudget(double thresholdDbm, double noiseDbm, List<Point> curve) {
  /** The threshold by which signal strength is given on a radio that has no budget. */
  public static final double NOMINAL_THRESHOLD_DBM = -90;

  private static final double LIGHT_M_PER_S = 299_792_458;

  /** A measured bit error rate. */
  public record Point(double snrDb, double ber) {}

  /** The distance in free space over which a signal loses so much. */
  public static double rangeM(double lossDb, double frequencyHz) {
    return LIGHT_M_PER_S / frequencyHz / (4 * Math.PI) * StrictMath.pow(10, lossDb / 20);
  }

  /** The strength at a distance, which counts as at least a metre. */
  public static double signalDbm(double thresholdDbm, double rangeM, double distanceM) {
    return thresholdDbm + 20 * StrictMath.log10(rangeM / Math.max(distanceM, 1));
  }

  /** Between the points of a curve its logarithm is straight, and beyond them it is level. */
  public double ber(double signalDbm) {
    double snrDb = signalDbm - noiseDbm;
    if (curve.isEmpty()) {
      return erfc(StrictMath.pow(10, snrDb / 20)) / 2;
    }
    Point below = curve.getFirst();
    for (Point above : curve) {
      if (snrDb <= below.snrDb()) {
        break;
      }
      if (snrDb < above.snrDb()) {
        double share = (snrDb - below.snrDb()) / (above.snrDb() - below.snrDb());
        return below.ber() * StrictMath.pow(above.ber() / below.ber(), share);
      }
      below = above;
    }
    return below.ber();
  }

  /**
   * For x of 0 or more: by erf's power series below 2, and by Laplace's continued fraction above.
   */
  private static double erfc(double x) {
    double bell = StrictMath.exp(-x * x) / Math.sqrt(Math.PI);
    if (x < 2) {
      double sum = 0;
      double term = x;
      for (int n = 1; n <= 40; n++) {
        sum += term;
        term *= 2 * x * x / (2 * n + 1);
      }
      return 1 - 2 * bell * sum;
    }
    double tail = x;
    for (int n = 40; n > 0; n--) {
      tail = x + n / 2.0 / tail;
    }
    return bell / tail;
  }
}
