package io.skymesh.node.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skymesh.api.traffic.schedule.TrafficModels;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.ip.Ethernet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A node on a late host does what it would do in sim, and counts the lateness apart. */
class LateHostTest {
  private static final long MS = Nanos.MILLISECOND;
  private static final long EPOCH_NS = Nanos.SECOND;
  private static final long MAX_WAIT_NS = 250 * MS;
  private static final NetworkSpec.Location LEARNED = NetworkSpec.Location.LEARNED;

  /**
   * Two shards: node 1's frames come from another shard than node 0's links, and node 2's do not.
   */
  private static final RunConfig DIRECTIONAL =
      new RunConfig(
          1,
          Nanos.MINUTE,
          List.of(
              new RadioSpec(
                  "link",
                  new Reach(1e5, 1),
                  1e9,
                  0,
                  100,
                  new RadioSpec.Steering(1, Double.POSITIVE_INFINITY, 0, null)),
              new RadioSpec("adsb", new Reach(2e5, 1), 1e6, 0, 100, null)),
          new NetworkSpec(
              "direct",
              0,
              new NetworkSpec.Topology(new PluginSpec("dc-gg"), 1, EPOCH_NS, 0, false),
              LEARNED,
              0,
              10,
              1_500,
              0),
          2);

  /** Node 0 just before the epoch at which it turns to node 1. It sends a packet every 100 ms. */
  private static NodeFixture aboutToTurn() {
    Flow flow = TrafficModels.defaultFlow(0, 0, 1, Nanos.MINUTE, 100 * MS, 100);
    NodeFixture node = new NodeFixture(DIRECTIONAL, 0, List.of(flow), 0);
    hearReportBefore(node, EPOCH_NS);
    node.runUntil(EPOCH_NS - 1);
    assertThat(node.uplink)
        .filteredOn(AirMessage.Point.class::isInstance)
        .singleElement()
        .satisfies(point -> assertThat(((AirMessage.Point) point).targets()).containsExactly(1));
    node.uplink.clear();
    return node;
  }

  private static void hearReportBefore(NodeFixture node, long epochNs) {
    NodeFixture peer = new NodeFixture(DIRECTIONAL, 1, List.of(), 0);
    peer.runUntil(epochNs - 1);
    AirMessage.Transmit report = peer.transmissions(Frame.Kind.POSITION).getLast();
    node.runUntil(report.atNs());
    node.node.onDownlink(new AirMessage.Receive(report.atNs(), report.frame()), report.atNs());
  }

  private static AirMessage.Links linkUp() {
    return new AirMessage.Links(EPOCH_NS, 0, new int[] {1}, 1);
  }

  /** A packet for node 0 that was sent at time 0. */
  private static AirMessage.Receive data(int from, long dueNs, long offeredNs) {
    Trace trace = new Trace(new AppFlow(from, 0).id(), 0, 100, 1, 0);
    byte[] packet = NodeFixture.packet(from, 0, 0, 100);
    return new AirMessage.Receive(
        dueNs, new Frame(0, from, 0, Frame.Kind.DATA, trace, offeredNs, packet));
  }

  private static List<Long> dataTimesNs(NodeFixture node) {
    return node.transmissions(Frame.Kind.DATA).stream().map(AirMessage.Transmit::atNs).toList();
  }

  @Test
  void timersWaitForTheLinksOfANewEpochAndKeepTheirOwnTimes() {
    NodeFixture node = aboutToTurn();
    long nowNs = EPOCH_NS + 150 * MS;
    node.node.advance(nowNs);
    assertThat(dataTimesNs(node)).isEmpty();

    node.node.onDownlink(linkUp(), nowNs);
    node.runUntil(nowNs);
    assertThat(dataTimesNs(node)).containsExactly(1_000 * MS, 1_100 * MS);
    assertThat(node.stats().counters().get(Counter.LOCKED_TERMINALS)).isOne();
  }

  @Test
  void timersGoOnAfterAQuarterOfASecondIfTheLinksNeverCome() {
    NodeFixture node = aboutToTurn();
    assertThat(node.node.nextDeadlineNs()).isEqualTo(EPOCH_NS + MAX_WAIT_NS);
    node.node.advance(EPOCH_NS + MAX_WAIT_NS - 1);
    assertThat(dataTimesNs(node)).isEmpty();

    node.node.advance(EPOCH_NS + MAX_WAIT_NS);
    assertThat(dataTimesNs(node)).containsExactly(1_000 * MS, 1_100 * MS, 1_200 * MS);
  }

  @Test
  void timersDoNotWaitAtAnEpochAtWhichNoTerminalTurns() {
    NodeFixture node = aboutToTurn();
    node.node.onDownlink(linkUp(), EPOCH_NS);
    hearReportBefore(node, 2 * EPOCH_NS);
    node.runUntil(2 * EPOCH_NS);
    assertThat(dataTimesNs(node)).endsWith(2 * EPOCH_NS);
  }

  @Test
  void aFrameFromAnotherShardWaitsForTheLinksThatItHasOvertaken() {
    NodeFixture node = aboutToTurn();
    node.node.onDownlink(data(1, EPOCH_NS + MS, 0), EPOCH_NS + 2 * MS);
    assertThat(node.kernel).isEmpty();

    node.node.onDownlink(linkUp(), EPOCH_NS + 7 * MS);
    assertThat(node.kernel).hasSize(1);
    assertThat(node.stats().counters().get(Counter.MAX_LATENESS)).isEqualTo(6 * MS);
  }

  @Test
  void aWaitingFrameIsTakenWhenTheWaitEnds() {
    NodeFixture node = aboutToTurn();
    node.node.onDownlink(data(1, EPOCH_NS, 0), EPOCH_NS);
    node.node.advance(EPOCH_NS + MAX_WAIT_NS - 1);
    assertThat(node.kernel).isEmpty();

    node.runUntil(EPOCH_NS + MAX_WAIT_NS);
    assertThat(node.kernel).hasSize(1);
  }

  @Test
  void aFrameFromTheOwnShardEndsTheWaitBecauseTheLinksWouldHaveComeFirst() {
    NodeFixture node = aboutToTurn();
    node.node.onDownlink(data(2, EPOCH_NS + MS, 0), EPOCH_NS + MS);
    assertThat(node.kernel).hasSize(1);
    assertThat(dataTimesNs(node)).containsExactly(EPOCH_NS);
  }

  @Test
  void onlySoManyPacketsOfApplicationsWaitWithTheTimers() {
    NodeFixture node = aboutToTurn();
    for (int i = 0; i < 8_200; i++) {
      node.fromKernel(NodeFixture.packet(0, 2, i, 100), EPOCH_NS + i);
    }
    node.node.onDownlink(linkUp(), EPOCH_NS + MS);
    node.runUntil(EPOCH_NS + MS);
    assertThat(node.frames).filteredOn(frame -> frame.to() == 2).hasSize(8_192);
    assertThat(node.stats().counters().get(Counter.UNREAD_PACKETS)).isEqualTo(8);
  }

  @Test
  void reportingAndPlanningAreNotUrgentButAFlowsPacketIs() {
    Flow flow = TrafficModels.defaultFlow(0, 0, 1, Nanos.MINUTE, 900 * MS, 100);
    NodeFixture node = new NodeFixture(DIRECTIONAL, 0, List.of(flow), 0);
    assertThat(node.node.nextUrgentNs()).isZero();

    node.runUntil(0);
    long reportNs = node.node.nextDeadlineNs();
    assertThat(reportNs).isBetween(50 * MS, 550 * MS);
    assertThat(node.node.nextUrgentNs()).isGreaterThan(reportNs);

    node.runUntil(reportNs);
    assertThat(node.node.nextDeadlineNs()).isBetween(650 * MS, 850 * MS);
    assertThat(node.node.nextUrgentNs()).isEqualTo(900 * MS);

    node.runUntil(850 * MS);
    assertThat(node.node.nextUrgentNs()).isEqualTo(900 * MS);
  }

  @Test
  void theAnswerToALateFrameCarriesTheTimeAtWhichThatFrameWasDue() {
    RunConfig config = NodeFixture.omniConfig("aodv", LEARNED, 0);
    NodeFixture source = new NodeFixture(config, 1, List.of(), 0);
    source.fromKernel(NodeFixture.packet(1, 0, 0, 100), 0);
    source.runUntil(20 * MS);
    NodeFixture node = new NodeFixture(config, 0, List.of(), 0);
    node.runUntil(30 * MS);

    node.node.onDownlink(new AirMessage.Receive(25 * MS, source.frames.getFirst()), 30 * MS);
    assertThat(node.transmissions(Frame.Kind.CONTROL))
        .filteredOn(reply -> reply.frame().to() == 1)
        .extracting(AirMessage.Transmit::atNs, reply -> reply.frame().offeredNs())
        .containsExactly(tuple(25 * MS, 30 * MS));
  }

  @Test
  void aLateDeliveryCountsAsDelayThatTheHostAddedButOnlyOnceAsLateness() {
    NodeFixture node = new NodeFixture("direct", LEARNED, 0);
    // The previous hop saw the frame at 12 ms, which was already 2 ms after it is due here.
    node.node.onDownlink(data(1, 10 * MS, 12 * MS), 15 * MS);
    CounterValues counters = node.stats().counters();
    assertThat(counters.get(Counter.PACKET_DELAY)).isEqualTo(15 * MS);
    assertThat(counters.get(Counter.PACKET_ADDED_DELAY)).isEqualTo(5 * MS);
    assertThat(counters.get(Counter.LATENESS)).isEqualTo(3 * MS);
  }

  @Test
  void aPacketThatTheKernelRelaysKeepsTheDelayThatTheHostHasAdded() {
    NodeFixture node = new NodeFixture("external", LEARNED, 0);
    byte[] packet = NodeFixture.packet(1, 2, 0, 100);
    Trace trace = new Trace(new AppFlow(1, 2).id(), 0, 100, 1, MS);
    Frame frame = new Frame(0, 1, 0, Frame.Kind.DATA, trace, 0, Ethernet.frame(0, 0, packet));
    node.node.onDownlink(new AirMessage.Receive(10 * MS, frame), 14 * MS);

    node.fromKernel(Ethernet.frame(0, 2, packet), 15 * MS);
    assertThat(node.frames).extracting(relayed -> relayed.trace().slipNs()).containsExactly(5 * MS);
  }

  @Test
  void aLateFrameIsTakenAtItsOwnTimeAfterLaterTimersHaveRun() {
    Flow flow = TrafficModels.defaultFlow(0, 0, 1, Nanos.MINUTE, 100 * MS, 100);
    NodeFixture node =
        new NodeFixture(NodeFixture.omniConfig("direct", LEARNED, 0), 0, List.of(flow), 0);
    node.runUntil(100 * MS);
    node.node.onDownlink(data(1, 60 * MS, 0), 100 * MS);
    assertThat(node.stats().counters().get(Counter.PACKET_ADDED_DELAY)).isEqualTo(40 * MS);
  }
}
