package io.skymesh.protocols.pointing;

import io.skymesh.api.Plugins;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.topology.LocalTopology;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Keeps the reports that one node has heard, and decides from them where its terminals point. */
public final class TopologyPlanner {
  private final int address;
  private final Settings settings;
  private final HeardReports heard = new HeardReports();
  private final int[] targets;
  private PlanDraft.@Nullable Choice choice;
  private @Nullable Prepared prepared;

  /** Work on a plan that has been started early. */
  private record Prepared(PlanDraft draft, FutureTask<PlanDraft.Result> task) {}

  /**
   * What all planners of a run have in common.
   *
   * @param reach of the directional radio
   * @param communityM the range of the radio that carries position reports
   * @param predictNs how far past an epoch they look; 0 for not at all
   * @param weather the cells that they avoid
   */
  public record Settings(
      TopologyAlgorithm algorithm,
      Reach reach,
      double communityM,
      long intervalNs,
      long predictNs,
      List<WeatherCell> weather) {

    /** The algorithm that a scenario has chosen, with its settings. */
    public static TopologyAlgorithm configure(PluginSpec spec) {
      Plugins<TopologyAlgorithm> algorithms = Plugins.of(TopologyAlgorithm.class);
      return PluginErrors.requireResult(
          algorithms.get(spec.name()).configure(algorithms.settings(spec)),
          "configure",
          "topology algorithm",
          spec.name());
    }

    public static Settings of(RunConfig config, NetworkSpec.Topology topology) {
      return new Settings(
          configure(topology.algorithm()),
          config.dataRadio().reach(),
          config.radios().get(topology.positionsRadio()).reach().rangeM(),
          topology.intervalNs(),
          topology.predictNs(),
          topology.avoidWeather() ? config.weather() : List.of());
    }
  }

  /**
   * One node's decision for one epoch.
   *
   * @param own its own position, as others have it
   * @param targets an address or {@link AirMessage#NOBODY} for each terminal
   * @param peers the nodes that it points at
   */
  public record Plan(
      long epochNs, Fix own, int[] targets, List<Neighbour> peers, LocalTopology topology) {}

  public TopologyPlanner(int address, int terminals, Settings settings) {
    this.address = address;
    this.settings = settings;
    targets = new int[terminals];
    Arrays.fill(targets, AirMessage.NOBODY);
  }

  /** Takes a report. The node's own go in too, so that it sees itself as others see it. */
  public void hear(PositionReport report) {
    hear(new HeardReport(report));
  }

  public void hear(HeardReport report) {
    heard.put(report);
  }

  /** Where a node that has been heard lately is now; or null. */
  public @Nullable Fix locate(int node, long nowNs) {
    HeardReport latest = heard.of(node);
    return latest == null ? null : latest.report.extrapolate(nowNs);
  }

  /**
   * Returns the work of planning for an epoch, which any thread may do ahead of {@link #plan}. Its
   * result is used only if the node hears no further report in between.
   */
  public Runnable prepare(long epochNs) {
    PlanDraft draft = draft(epochNs);
    FutureTask<PlanDraft.Result> task = new FutureTask<>(draft);
    prepared = new Prepared(draft, task);
    return task;
  }

  /** Decides for a coming epoch. Null if this node has not reported its own position lately. */
  public @Nullable Plan plan(long epochNs) {
    Prepared early = prepared;
    prepared = null;
    // Work that has failed is done again here, so that it fails in the same way.
    PlanDraft.Result result =
        early != null
                && early.task.state() == Future.State.SUCCESS
                && early.draft.epochNs() == epochNs
                && heard.isStill(early.draft.heard())
            ? early.task.resultNow()
            : draft(epochNs).call();
    heard.replace(result.reports);
    PlanDraft.Choice chosen = result.choice;
    choice = chosen;
    if (chosen == null) {
      return null;
    }
    assign(chosen.peers());
    return new Plan(epochNs, chosen.own(), targets.clone(), chosen.peers(), chosen.topology());
  }

  private PlanDraft draft(long epochNs) {
    return new PlanDraft(address, settings, epochNs, heard.snapshot(), targets.clone(), choice);
  }

  /** A peer that stays keeps its terminal, and so its lock. New peers take what is free. */
  private void assign(List<Neighbour> peers) {
    List<Integer> wanted = new ArrayList<>(peers.size());
    peers.forEach(peer -> wanted.add(peer.address()));
    for (int i = 0; i < targets.length; i++) {
      if (!wanted.remove(Integer.valueOf(targets[i]))) {
        targets[i] = AirMessage.NOBODY;
      }
    }
    for (int i = 0; i < targets.length && !wanted.isEmpty(); i++) {
      if (targets[i] == AirMessage.NOBODY) {
        targets[i] = wanted.removeFirst();
      }
    }
  }
}
