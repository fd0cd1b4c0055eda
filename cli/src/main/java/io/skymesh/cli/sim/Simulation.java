package io.skymesh.cli.sim;

import io.skymesh.channel.capture.Tap;
import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.controller.briefing.Briefing;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.report.ReportBuilder;
import io.skymesh.controller.report.Totals;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.control.SocketTally;
import io.skymesh.core.control.Survey;
import io.skymesh.core.time.Agenda;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeMachine;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The state machines of all roles in virtual time, with method calls in place of sockets. At one
 * instant the controller goes first, then the channel, then the nodes in the order they asked.
 */
public final class Simulation {

  private final Scenario scenario;
  private final UnaryOperator<Frame> meddler;
  private final Briefing briefing;
  private final ChannelMachine[] shards;
  private final NodeMachine[] nodes;
  private final Agenda wakeUps = new Agenda();
  private final long[] wakeUpNs;
  private long nowNs;

  public Simulation(Scenario scenario) {
    this(scenario, frame -> frame);
  }

  /** With something that may change every frame just before a node hears it. */
  public Simulation(Scenario scenario, UnaryOperator<Frame> meddler) {
    this.scenario = scenario;
    this.meddler = meddler;
    nowNs = -scenario.rules().network().leadInNs();
    briefing = new Briefing(scenario, 0, () -> 0);
    nodes = new NodeMachine[scenario.nodes().size()];
    wakeUpNs = new long[nodes.length];
    Arrays.fill(wakeUpNs, Nanos.NEVER);
    shards = new ChannelMachine[scenario.rules().shards()];
    Arrays.setAll(
        shards, shard -> new ChannelMachine(briefing.channelSetup(shard, nowNs), this::downlink));
    Arrays.setAll(
        nodes,
        address ->
            new NodeMachine(
                briefing.nodeSetup(address, List.of(), false, nowNs),
                message -> uplink(address, message)));
    deal();
  }

  /** Does everything that is due before the given time. */
  public void runUntil(long untilNs) {
    while (true) {
      long stretchNs = briefing.nextStretchNs();
      ChannelMachine channel = shards[0];
      for (ChannelMachine shard : shards) {
        channel = shard.nextDeadlineNs() < channel.nextDeadlineNs() ? shard : channel;
      }
      long channelNs = channel.nextDeadlineNs();
      long nextNs = Math.min(stretchNs, Math.min(channelNs, wakeUps.nextDeadlineNs()));
      if (nextNs >= untilNs) {
        Stream.of(shards).forEach(shard -> shard.advance(untilNs - 1));
        return;
      }
      nowNs = Math.max(nowNs, nextNs);
      if (nextNs == stretchNs) {
        deal();
      } else if (nextNs == channelNs) {
        channel.advance(nowNs);
      } else {
        wakeUps.advance(nowNs);
      }
    }
  }

  /** Hands the pcap records of all frames from now on to a consumer. */
  public void capture(CaptureSpec spec, Consumer<byte[]> records) {
    Tap tap = new Tap(spec, scenario.rules(), scenario.nodes(), records);
    Stream.of(shards).forEach(shard -> shard.addTap(tap));
  }

  /** Does what the controller does with the faults that have been set live. */
  public void setFaults(ControlMessage.LiveFaults live) {
    Stream.of(shards).forEach(shard -> shard.onFaults(live));
    for (int address = 0; address < nodes.length; address++) {
      nodes[address].onFaults(live);
      arm(address);
    }
  }

  public Explanation explain(String a, String b) {
    return shards[0].explain(scenario.address(a), scenario.address(b));
  }

  public List<Survey> survey(int mostLinks) {
    return Stream.of(shards).map(shard -> shard.survey(mostLinks)).toList();
  }

  public Status.Counts counts() {
    return Status.Counts.of(totals(false));
  }

  /** Runs to the end, if it is not there yet, and reports. */
  public Report finish() {
    runUntil(scenario.rules().durationNs());
    return new ReportBuilder(scenario, totals(true)).build("sim", scenario.mission().gateways());
  }

  private Totals totals(boolean detailed) {
    return new Totals(
        ChannelTally.of(Stream.of(shards).map(shard -> shard.tally(SocketTally.NONE)).toList()),
        Stream.of(nodes).map(node -> node.tally(SocketTally.NONE, detailed)).toList(),
        List.of());
  }

  private void deal() {
    Briefing.Stretch stretch = briefing.nextStretch();
    Stream.of(shards).forEach(shard -> shard.onPositions(stretch.forChannel()));
    for (int address = 0; address < nodes.length; address++) {
      nodes[address].onPositions(stretch.forNode(address));
      arm(address);
    }
  }

  private void uplink(int address, AirMessage.Uplink message) {
    if (message.forAllShards()) {
      Stream.of(shards).forEach(shard -> uplink(address, message, shard));
    } else {
      uplink(address, message, shards[scenario.rules().shardOf(address, message)]);
    }
  }

  private void uplink(int address, AirMessage.Uplink message, ChannelMachine channel) {
    if (!channel.accepts(address, message)) {
      throw new RunFailedException(
          "node " + scenario.nodes().get(address).id() + " sent to an address that no node has");
    }
    channel.onUplink(address, message, nowNs);
  }

  private void downlink(int address, AirMessage.Downlink message) {
    nodes[address].onDownlink(
        message instanceof AirMessage.Receive heard
            ? new AirMessage.Receive(heard.dueNs(), meddler.apply(heard.frame()), heard.signalDbm())
            : message,
        nowNs);
    arm(address);
  }

  private void arm(int address) {
    long dueNs = nodes[address].nextDeadlineNs();
    if (dueNs < wakeUpNs[address]) {
      wakeUpNs[address] = dueNs;
      wakeUps.at(dueNs, timeNs -> wake(address, timeNs));
    }
  }

  /** A wake-up that an earlier one has replaced does nothing. */
  private void wake(int address, long timeNs) {
    if (wakeUpNs[address] == timeNs) {
      wakeUpNs[address] = Nanos.NEVER;
      nodes[address].advance(timeNs);
      arm(address);
    }
  }
}
