package io.skymesh.traffic;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.traffic.Departure;
import io.skymesh.api.traffic.FlowContext;
import io.skymesh.api.traffic.PacketSource;
import io.skymesh.api.traffic.TrafficModel;
import io.skymesh.api.traffic.TrafficPattern;
import java.util.List;

/** Constant bit rate: packets of one size, at equal intervals. */
public final class ConstantRate implements TrafficModel {
  @Override
  public String name() {
    return "constant";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(RATE, SIZE);
  }

  @Override
  public TrafficPattern newPattern(Settings settings) {
    int payloadBytes = settings.get(SIZE);
    return new Periodic(payloadBytes * 8e9 / settings.get(RATE), payloadBytes);
  }

  private record Periodic(double meanIntervalNs, int payloadBytes) implements TrafficPattern {
    @Override
    public double meanPayloadBytes() {
      return payloadBytes;
    }

    @Override
    public PacketSource newSource(FlowContext flow) {
      return new Source((long) (flow.phase() * meanIntervalNs), meanIntervalNs, payloadBytes);
    }
  }

  /** Each time is computed from the packet's number, so that rounding errors do not add up. */
  private static final class Source implements PacketSource {
    private final long firstNs;
    private final double intervalNs;
    private final int payloadBytes;
    private long number;

    Source(long firstNs, double intervalNs, int payloadBytes) {
      this.firstNs = firstNs;
      this.intervalNs = intervalNs;
      this.payloadBytes = payloadBytes;
    }

    @Override
    public Departure next() {
      return new Departure(firstNs + Math.round(number++ * intervalNs), payloadBytes);
    }

    @Override
    public long skipBefore(long offsetNs) {
      long skipped = Math.max((long) ((offsetNs - firstNs) / intervalNs) - number, 0);
      number += skipped;
      return skipped;
    }
  }
}
