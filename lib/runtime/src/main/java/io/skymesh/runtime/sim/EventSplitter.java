package io.skymesh.runtime.sim;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.GroundEvent;
import io.skymesh.core.events.GroupEvent;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.events.LinkEvent;
import io.skymesh.report.packets.TrafficMeter;
import org.jspecify.annotations.Nullable;

/**
 * Hands the events of a simulation to the meter of its flows, and to a recorder if there is one.
 */
final class EventSplitter implements EventListener {
  private final TrafficMeter meter;
  private EventListener recorder = NONE;

  EventSplitter(TrafficMeter meter) {
    this.meter = meter;
  }

  void setRecorder(EventListener listener) {
    recorder = listener;
  }

  @Override
  public void onSent(Trace packet) {
    meter.onSent(packet);
    recorder.onSent(packet);
  }

  @Override
  public void onResponse(int flow, long firstSentNs, long requestSentNs) {
    meter.onResponse(flow, firstSentNs, requestSentNs);
  }

  @Override
  public void onPath(int flow, long timeNs, boolean exists) {
    meter.onPath(flow, timeNs, exists);
    recorder.onPath(flow, timeNs, exists);
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    meter.onEnded(packet, node, timeNs, reason);
    recorder.onEnded(packet, node, timeNs, reason);
  }

  @Override
  public void onHeld(Trace packet, int node, boolean isCopy) {
    meter.onHeld(packet, node, isCopy);
    recorder.onHeld(packet, node, isCopy);
  }

  @Override
  public void onProgress(long untilNs) {
    meter.onAllReported(untilNs);
    recorder.onProgress(untilNs);
  }

  @Override
  public void onHop(HopEvent hop) {
    meter.onHop(hop);
    recorder.onHop(hop);
  }

  @Override
  public void onGround(GroundEvent event) {
    meter.onGround(event);
    recorder.onGround(event);
  }

  @Override
  public void onGroup(GroupEvent event) {
    meter.onGroup(event);
  }

  @Override
  public void onLink(LinkEvent link) {
    recorder.onLink(link);
  }
}
