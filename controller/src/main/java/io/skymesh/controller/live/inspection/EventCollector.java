package io.skymesh.controller.live.inspection;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.events.EventDecoder;
import io.skymesh.core.events.EventEncoder;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.scenario.Flow;
import io.skymesh.net.role.EventSender;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.scenario.Scenario;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the flows from the roles' events, and passes the events on to the writer of the files.
 */
public final class EventCollector {
  /** No event may be left out, so a reader that falls this far behind fails the run. */
  private static final int MAX_UNREAD_BYTES = 128 << 20;

  private final Scenario scenario;
  private final RoleRegistry roles;
  private final TrafficMeter traffic;
  private final EventListener listener;
  private final EventEncoder ownEvents = new EventEncoder(EventSender.BATCH_BYTES, this::relay);
  private CaptureRelay.@Nullable Reader reader;
  private final long[] shardsReportedUntilNs;
  private long unreadBytes;
  private boolean anyEvents;
  private int namedNodes;
  private int namedFlows;

  /** Creates a collector that also hands every event to a listener. */
  public EventCollector(Scenario scenario, RoleRegistry roles, EventListener listener) {
    this.listener = listener;
    this.scenario = scenario;
    this.roles = roles;
    traffic = new TrafficMeter(scenario);
    shardsReportedUntilNs = new long[scenario.config().shards()];
  }

  public TrafficMeter traffic() {
    return traffic;
  }

  /** The time before which every role has reported its events. */
  public long reportedUntilNs() {
    return LongStream.concat(
            LongStream.of(shardsReportedUntilNs),
            IntStream.range(0, roles.nodes().size()).mapToLong(traffic::reportedUntilNs))
        .min()
        .orElseThrow();
  }

  /** Sets the one reader, before time starts, and returns a task that removes it. */
  public Runnable open(CaptureRelay.Reader opened) {
    if (reader != null || anyEvents) {
      throw new RunFailedException("the events of a run have one reader, from its start");
    }
    reader = opened;
    roles.shards().forEach(this::onShardReady);
    return () -> reader = null;
  }

  public void onShardReady(Registration shard) {
    if (reader != null) {
      shard.sendIfConfigured(new ControlMessage.RecordHopsAndLinks());
    }
  }

  public void onEvents(Registration role, ControlMessage.Events events) {
    anyEvents |= events.batch().length > 0;
    EventDecoder.decode(events.batch(), traffic);
    EventDecoder.decode(events.batch(), listener);
    if (role.isNode()) {
      traffic.onReported(role.address(), events.untilNs());
    } else {
      shardsReportedUntilNs[role.address()] = events.untilNs();
    }
    if (reader != null) {
      while (namedNodes < scenario.nodes().size()) {
        ownEvents.onNode(scenario.nodes().get(namedNodes++).id());
      }
      while (namedFlows < scenario.flows().size()) {
        Flow flow = scenario.flows().get(namedFlows++);
        ownEvents.onFlow(flow.from(), flow.to());
      }
      relay(ownEvents.take());
      relay(events.batch());
      if (!role.isNode()) {
        ownEvents.onProgress(LongStream.of(shardsReportedUntilNs).min().orElseThrow());
      }
    }
  }

  /** Tells the reader when a run that has been stopped will end. */
  public void endAt(long endNs) {
    ownEvents.onEnd(endNs);
    relay(ownEvents.take());
  }

  /** Tells the reader that no more events will come. */
  public void end() {
    if (reader != null) {
      reader.end(null);
    }
  }

  private void relay(byte[] batch) {
    unreadBytes += batch.length;
    if (unreadBytes > MAX_UNREAD_BYTES) {
      throw new RunFailedException("the event files cannot be written as fast as the events come");
    }
    if (reader != null && batch.length > 0) {
      reader.write(batch, 0, () -> unreadBytes -= batch.length);
    }
  }
}
