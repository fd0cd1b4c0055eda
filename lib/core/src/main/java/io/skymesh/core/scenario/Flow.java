package io.skymesh.core.scenario;

import io.skymesh.core.time.EventQueue;
import java.util.Map;

/**
 * Constant-rate traffic between two addresses. Its packets are due at times that every role can
 * work out; one that falls due while the source is absent is not sent.
 *
 * @param id its place in the run's list of flows
 * @param firstNs when the first packet is due
 * @param stopNs no packet is due from this time on
 */
public record Flow(
    int id,
    int from,
    int to,
    long firstNs,
    long stopNs,
    double intervalNs,
    int payloadBytes,
    int dscp) {
  public Flow(
      int id, int from, int to, long firstNs, long stopNs, double intervalNs, int payloadBytes) {
    this(id, from, to, firstNs, stopNs, intervalNs, payloadBytes, 0);
  }

  /** Something to do for each packet. */
  @FunctionalInterface
  public interface PacketTask {
    void run(long sequence, long timeNs);
  }

  /** Has the task run at the time of each packet, from a given time on. */
  public void schedule(EventQueue eventQueue, long fromNs, PacketTask task) {
    schedule(eventQueue, fromNs, Map.of(), task);
  }

  /** The same, but only until the time that a map has for its id, once it has one. */
  public void schedule(
      EventQueue eventQueue, long fromNs, Map<Integer, Long> endsNs, PacketTask task) {
    scheduleFrom(
        Math.max((long) Math.ceil((fromNs - firstNs) / intervalNs), 0), eventQueue, endsNs, task);
  }

  private void scheduleFrom(
      long sequence, EventQueue eventQueue, Map<Integer, Long> endsNs, PacketTask task) {
    long dueNs = firstNs + Math.round(sequence * intervalNs);
    if (dueNs < stopNs) {
      eventQueue.at(
          dueNs,
          timeNs -> {
            if (endsNs.isEmpty() || timeNs < endsNs.getOrDefault(id, stopNs)) {
              task.run(sequence, timeNs);
              scheduleFrom(sequence + 1, eventQueue, endsNs, task);
            }
          });
    }
  }
}
