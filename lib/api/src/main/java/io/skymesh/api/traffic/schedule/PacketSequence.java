package io.skymesh.api.traffic.schedule;

import io.skymesh.api.traffic.Departure;
import io.skymesh.api.traffic.FlowContext;
import io.skymesh.api.traffic.PacketSource;
import io.skymesh.api.traffic.TrafficPattern;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import java.util.Random;

/**
 * A cursor over the packets of one flow. It checks every packet that the flow's model gives, and
 * turns a fault of the model into a {@link RunFailedException} that names the model.
 */
public final class PacketSequence {
  private static final long MIN_INTERVAL_NS = Nanos.SECOND / PacketSource.MAX_PACKETS_PER_S;

  private final Flow flow;
  private final int maxPayloadBytes;
  private final PacketSource source;
  private long number = -1;
  private long offsetNs;
  private int payloadBytes;

  /** The offset by which a flow at the highest rate would have sent the packets so far. */
  private long pacedOffsetNs;

  /** Makes a cursor that stands before the first packet. */
  public PacketSequence(TrafficPattern pattern, Flow flow, int maxPayloadBytes) {
    this.flow = flow;
    this.maxPayloadBytes = maxPayloadBytes;
    FlowContext context = new FlowContext(new Random(flow.seed()), flow.phase(), maxPayloadBytes);
    try {
      source = PluginErrors.requireResult(pattern.newSource(context), "newSource");
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  /** The packet's number within its flow, from 0. */
  public long number() {
    return number;
  }

  public long timeNs() {
    return flow.startNs() + offsetNs;
  }

  public int payloadBytes() {
    return payloadBytes;
  }

  /** Moves from the beginning to the first packet at or after a time. False if there is none. */
  public boolean seek(long fromNs) {
    if (fromNs > flow.startNs()) {
      try {
        number += source.skipBefore(fromNs - flow.startNs());
      } catch (RuntimeException e) {
        throw failure(e);
      }
    }
    while (next()) {
      if (timeNs() >= fromNs) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next packet, which may be due after the flow's stop. False if there is none. */
  public boolean next() {
    Departure packet;
    try {
      packet = source.next();
    } catch (RuntimeException e) {
      throw failure(e);
    }
    // No run lasts for centuries, and a larger offset could overflow.
    if (packet == null || packet.offsetNs() > Long.MAX_VALUE / 2) {
      return false;
    }
    number++;
    check(packet.offsetNs(), packet.payloadBytes());
    offsetNs = packet.offsetNs();
    payloadBytes = packet.payloadBytes();
    return true;
  }

  private void check(long nextOffsetNs, int bytes) {
    if (nextOffsetNs < offsetNs) {
      throw fault(
          Text.format("went back in time, from offset %,d ns to %,d ns", offsetNs, nextOffsetNs));
    }
    if (bytes < 1 || bytes > maxPayloadBytes) {
      throw fault(
          "gave a payload of " + bytes + "B, outside the limits of 1B to " + maxPayloadBytes + "B");
    }
    pacedOffsetNs = Math.max(pacedOffsetNs, nextOffsetNs) + MIN_INTERVAL_NS;
    if (pacedOffsetNs - nextOffsetNs > PacketSource.MAX_BURST_PACKETS * MIN_INTERVAL_NS) {
      throw fault(
          Text.format(
              "went over the limit of %,d packets a second, with bursts of up to %,d packets",
              PacketSource.MAX_PACKETS_PER_S, PacketSource.MAX_BURST_PACKETS));
    }
  }

  private RunFailedException fault(String cause) {
    return new RunFailedException(
        modelName() + " " + cause + " (packet " + number + " of flow " + flow.id() + ")");
  }

  private RunFailedException failure(RuntimeException thrown) {
    return new RunFailedException(
        modelName() + " failed in flow " + flow.id() + ": " + PluginErrors.describe(thrown));
  }

  private String modelName() {
    return "traffic model " + Text.quote(flow.traffic().model().name());
  }
}
