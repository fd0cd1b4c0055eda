package io.skymesh.core.scenario;

import io.skymesh.core.time.Nanos;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
 * @param awaitsDestination whether the flow also sends nothing while its destination is absent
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
    double phase,
    boolean awaitsDestination) {

  public Flow(
      int id,
      int from,
      int to,
      long startNs,
      long firstNs,
      long stopNs,
      Traffic traffic,
      long seed,
      double phase) {
    this(id, from, to, startNs, firstNs, stopNs, traffic, seed, phase, false);
  }

  /** What a flow of responses sends for each request: so many bytes, in packets of this size. */
  public record Responses(int bytes, int packetBytes) {
    public int packets() {
      return Math.ceilDiv(bytes, packetBytes);
    }
  }

  /**
   * What a flow sends: its traffic model, the means that the model declares, and its DSCP.
   *
   * @param responses set if the flow has no times of its own, but answers each packet that arrives
   *     of the flow {@link #requestFlow}
   */
  public record Traffic(
      PluginSpec model,
      double meanIntervalNs,
      double meanPayloadBytes,
      int dscp,
      @Nullable Responses responses) {
    public Traffic(PluginSpec model, double meanIntervalNs, double meanPayloadBytes, int dscp) {
      this(model, meanIntervalNs, meanPayloadBytes, dscp, null);
    }

    public double meanPacketsPerS() {
      return Nanos.SECOND / meanIntervalNs;
    }

    public double meanRateBps() {
      return 8e9 * meanPayloadBytes / meanIntervalNs;
    }
  }

  public boolean carriesResponses() {
    return traffic.responses() != null;
  }

  /** For a flow of responses, the id of the flow that it answers, which is the one before it. */
  public int requestFlow() {
    return id - 1;
  }

  /** The flow that answers this one, among all flows of the run; null if there is none. */
  public @Nullable Flow responseFlowIn(List<Flow> flows) {
    return id + 1 < flows.size() && flows.get(id + 1).carriesResponses() ? flows.get(id + 1) : null;
  }

  /** The same flow, with its packets moved to another start and cut off at another stop. */
  public Flow withWindow(long newStartNs, long newStopNs) {
    return new Flow(
        id,
        from,
        to,
        newStartNs,
        newStartNs + firstNs - startNs,
        newStopNs,
        traffic,
        seed,
        phase,
        awaitsDestination);
  }

  public Flow withFirstNs(long timeNs) {
    return new Flow(id, from, to, startNs, timeNs, stopNs, traffic, seed, phase, awaitsDestination);
  }

  public Flow awaitingDestination() {
    return new Flow(id, from, to, startNs, firstNs, stopNs, traffic, seed, phase, true);
  }
}
