package io.skymesh.report;

import io.skymesh.core.control.AppStats;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The payload that one service's connections brought from one node's applications to another's.
 *
 * @param port the server's port
 * @param bitsPerS the rate in each interval from time 0 to the end of what was measured
 */
public record Goodput(
    String from,
    String to,
    String protocol,
    int port,
    long bytes,
    double intervalS,
    List<Long> bitsPerS) {
  public static Goodput of(AppStats.Goodput counted, Scenario scenario, long untilNs) {
    long intervalNs = AppStats.intervalNs(scenario.config().durationNs());
    long[] bytes = Arrays.copyOf(counted.bytes(), (int) Math.ceilDiv(untilNs, intervalNs));
    List<Long> rates = new ArrayList<>();
    for (int i = 0; i < bytes.length; i++) {
      rates.add(Math.round(bytes[i] * 8e9 / Math.min(intervalNs, untilNs - i * intervalNs)));
    }
    return new Goodput(
        scenario.nodes().get(counted.from()).id(),
        scenario.nodes().get(counted.to()).id(),
        counted.protocol(),
        counted.port(),
        Arrays.stream(bytes).sum(),
        Nanos.toSeconds(intervalNs),
        rates);
  }
}
