package io.skymesh.core.scenario;

import io.skymesh.core.time.Nanos;

/**
 * A scenario's traffic from one node to another. Every role can work out the flow's packets from
 * this record. A packet that is due while the source is absent is not sent.
 *
 * @param id the flow's index in the run's list of flows
 * @param startNs the time from which the traffic model counts
 * @param firstNs when the first packet is due, which the API shows
 * @param stopNs no packet is due from this time on
 * @param seed the seed of the traffic model's draws
 * @param phase the share of a period by which a periodic model delays the first packet
 */
public record Flow(
    int id,
    int from,
    int to,
    long startNs,
    long firstNs,
    long stopNs,
    Traffic traffic,
    long seed,
    double phase) {
  /** What a flow sends: its traffic model, the means that the model declares, and its DSCP. */
  public record Traffic(
      PluginSpec model, double meanIntervalNs, double meanPayloadBytes, int dscp) {
    public double meanPacketsPerS() {
      return Nanos.SECOND / meanIntervalNs;
    }

    public double meanRateBps() {
      return 8e9 * meanPayloadBytes / meanIntervalNs;
    }
  }

  /** The same flow, with its packets moved to another start and cut off at another stop. */
  public Flow withWindow(long newStartNs, long newStopNs) {
    return new Flow(
        id, from, to, newStartNs, newStartNs + firstNs - startNs, newStopNs, traffic, seed, phase);
  }

  public Flow withFirstNs(long timeNs) {
    return new Flow(id, from, to, startNs, timeNs, stopNs, traffic, seed, phase);
  }
}
