package io.skymesh.bench;

import java.io.IOException;
import java.util.Arrays;

/**
 * The times of two commands that were run in turn. A shared machine's speed drifts, and both runs
 * of a pair see about the same speed.
 *
 * @param firstS the median time of the first command
 * @param ratio the median, over the pairs, of the first command's time divided by the second's
 */
record Pairing(double firstS, double secondS, double ratio) {
  /** Runs a command, and returns its time in seconds. */
  @FunctionalInterface
  interface Timed {
    double run() throws IOException, InterruptedException;
  }

  static Pairing of(int pairs, Timed first, Timed second) throws IOException, InterruptedException {
    double[] firstS = new double[pairs];
    double[] secondS = new double[pairs];
    double[] ratios = new double[pairs];
    for (int i = 0; i < pairs; i++) {
      firstS[i] = first.run();
      secondS[i] = second.run();
      ratios[i] = firstS[i] / secondS[i];
    }
    return new Pairing(median(firstS), median(secondS), median(ratios));
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
