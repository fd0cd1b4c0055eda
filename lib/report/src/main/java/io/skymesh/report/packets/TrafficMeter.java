package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.GroundEvent;
import io.skymesh.core.events.GroupEvent;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.ground.GroundMeter;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures every flow from the events of all roles, in each of the scenario's measured spans. */
public final class TrafficMeter implements EventListener {
  /** Few packets end later than this after their flow has stopped. */
  private static final long PACK_AFTER_NS = 5 * Nanos.SECOND;

  private final Scenario scenario;
  private final List<TimeSpan> spans;

  private final Map<Integer, FlowMeter> flows = new HashMap<>();
  private final Map<Integer, ResponseTracker> responses = new HashMap<>();
  private final TimelineMeter timeline;
  private final TrafficHistory history;
  private final GroundMeter ground;
  private final GroupMeter groups;

  /** The flows that have begun and have not been packed, with the one that stops first in front. */
  private final PriorityQueue<Flow> unpacked =
      new PriorityQueue<>(Comparator.comparingLong(Flow::stopNs));

  private final Map<Integer, Long> reportedUntilNs = new HashMap<>();
  private long allReportedUntilNs = Long.MIN_VALUE;

  /**
   * One flow's results, with one entry for each of the scenario's measured spans.
   *
   * @param active when the flow may send: the whole run for the flow of applications
   */
  public record MeasuredFlow(
      int id,
      int from,
      int to,
      TimeSpan active,
      List<FlowStats> stats,
      List<OutageMeter.Outages> outages) {}

  /** The flows of the scenario, then those of applications, and the timeline of them all. */
  public record Results(List<MeasuredFlow> flows, TimelineMeter timeline) {}

  /** Makes a meter for a scenario, to which flows may still be added. */
  public TrafficMeter(Scenario scenario) {
    this.scenario = scenario;
    spans = scenario.measuredSpans();
    timeline = new TimelineMeter(Timeline.of(scenario.config()));
    history = new TrafficHistory(scenario);
    ground = new GroundMeter(scenario);
    groups = new GroupMeter(scenario.config().snapshotsNs());
  }

  public GroundMeter ground() {
    return ground;
  }

  @Override
  public void onGround(GroundEvent event) {
    ground.onEvent(event);
  }

  public GroupMeter groups() {
    return groups;
  }

  @Override
  public void onGroup(GroupEvent event) {
    groups.onEvent(event);
  }

  public TrafficHistory history() {
    return history;
  }

  /** Notes that a node has reported every packet that it delivered before a time. */
  public void onReported(int node, long untilNs) {
    reportedUntilNs.put(node, untilNs);
  }

  public void onAllReported(long untilNs) {
    allReportedUntilNs = untilNs;
  }

  @Override
  public void onSent(Trace packet) {
    FlowMeter meter = meter(packet.flow());
    meter.onSent(packet.sentNs());
    history.onSent(packet);
    meter.outages.onOffer(packet.sentNs(), arrivalsKnownNs(packet.flow()));
    while (!unpacked.isEmpty() && unpacked.element().stopNs() < packet.sentNs() - PACK_AFTER_NS) {
      meter(unpacked.remove().id()).pack();
    }
  }

  @Override
  public void onResponse(int flow, long firstSentNs, long requestSentNs) {
    Objects.requireNonNull(responsesOf(flow)).onResponse(firstSentNs, requestSentNs);
  }

  @Override
  public void onPath(int flow, long timeNs, boolean exists) {
    meter(flow).onPath(timeNs, exists);
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    meter(packet.flow()).onEnded(packet, timeNs, reason);
    history.onEnded(packet, node, timeNs, reason);
    ResponseTracker tracker = responsesOf(packet.flow());
    if (tracker != null) {
      tracker.onEnded(packet.sentNs(), timeNs, reason == null);
    }
  }

  @Override
  public void onHop(HopEvent hop) {
    history.onHop(hop);
  }

  @Override
  public void onHeld(Trace packet, int node, boolean isCopy) {
    if (!isCopy) {
      meter(packet.flow()).onHeld(packet.sentNs());
    }
  }

  /** The requests of all flows so far, including those of the warm-up. */
  public RequestStats requests() {
    RequestStats sum = new RequestStats();
    flows.values().stream()
        .flatMap(flow -> Stream.ofNullable(flow.requests()))
        .forEach(sum::addAll);
    return sum;
  }

  /** The outages so far of each flow that has sent anything, including those of the warm-up. */
  public List<OutageMeter.Outages> outages() {
    return flows.entrySet().stream()
        .map(flow -> flow.getValue().outages.outages(arrivalsKnownNs(flow.getKey())).getFirst())
        .toList();
  }

  /**
   * What has been measured so far. The meter can go on afterwards.
   *
   * @param floods the flooded packets that have not ended, and of which a copy is left
   */
  public Results results(Losses losses, Set<PacketId> floods) {
    Map<Integer, List<Long>> floodsNs =
        floods.stream()
            .collect(
                Collectors.groupingBy(
                    PacketId::flow, Collectors.mapping(PacketId::sentNs, Collectors.toList())));
    TimelineMeter lastTimeline = new TimelineMeter(timeline);
    List<MeasuredFlow> measured = new ArrayList<>();
    Losses left = losses;
    for (int id :
        Stream.concat(
                scenario.flows().stream().map(Flow::id),
                flows.keySet().stream().filter(AppFlow::isId).sorted())
            .toList()) {
      FlowMeter meter = meter(id);
      List<Long> ownFloodsNs = floodsNs.getOrDefault(id, List.of());
      Losses own = left.take(meter.unseen(ownFloodsNs));
      left = left.minus(own);
      Flow flow = AppFlow.isId(id) ? null : scenario.flows().get(id);
      measured.add(
          new MeasuredFlow(
              id,
              flow == null ? AppFlow.ofId(id).from() : flow.from(),
              destinationOf(id),
              flow == null ? spans.getFirst() : new TimeSpan(flow.startNs(), flow.stopNs()),
              meter.results(own, ownFloodsNs, lastTimeline),
              meter.outages.outages(arrivalsKnownNs(id))));
    }
    return new Results(measured, lastTimeline);
  }

  /** The time before which a node has reported every packet that it delivered. */
  public long reportedUntilNs(int node) {
    return Math.max(allReportedUntilNs, reportedUntilNs.getOrDefault(node, Long.MIN_VALUE));
  }

  private long arrivalsKnownNs(int flow) {
    return reportedUntilNs(destinationOf(flow));
  }

  private int destinationOf(int flow) {
    return AppFlow.isId(flow) ? AppFlow.ofId(flow).to() : scenario.flows().get(flow).to();
  }

  private FlowMeter meter(int flow) {
    return flows.computeIfAbsent(flow, this::newMeter);
  }

  private FlowMeter newMeter(int id) {
    FlowMeter meter = new FlowMeter(spans, scenario.warmupNs(), timeline);
    Flow flow = scenarioFlow(id);
    if (flow != null) {
      unpacked.add(flow);
    }
    if (flow != null && flow.responseFlowIn(scenario.flows()) != null) {
      meter.countRequests();
    }
    return meter;
  }

  /** Null unless the flow carries responses. */
  private @Nullable ResponseTracker responsesOf(int id) {
    Flow flow = scenarioFlow(id);
    Flow.Responses each = flow == null ? null : flow.traffic().responses();
    return flow == null || each == null
        ? null
        : responses.computeIfAbsent(
            id, _ -> new ResponseTracker(each.packets(), meter(flow.requestFlow())::onCompleted));
  }

  /** Null for the flow of applications. */
  private @Nullable Flow scenarioFlow(int id) {
    return id >= 0 && id < scenario.flows().size() ? scenario.flows().get(id) : null;
  }
}
