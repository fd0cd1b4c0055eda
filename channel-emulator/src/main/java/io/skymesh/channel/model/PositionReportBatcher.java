package io.skymesh.channel.model;

import io.skymesh.channel.model.medium.Outlet;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.StateMachine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Holds the position reports for a node, and sends them together shortly before the node plans its
 * links. Waking a process costs far more than handing it one more report. With a location oracle,
 * only the planning reads the reports, so the wait changes no result.
 */
final class PositionReportBatcher implements Outlet, StateMachine {
  private static final double FIRST_RELEASE = NetworkSpec.Topology.REPORTS_IN;
  private static final double LAST_RELEASE = 0.615;

  /** The nodes are split into this many groups, whose batches are released one after another. */
  private static final int GROUPS = 30;

  private final LongSupplier clock;
  private final Outlet outlet;
  private final long intervalNs;
  private final long durationNs;
  private final List<List<AirMessage.Receive>> held;
  private final EventQueue releases = new EventQueue();
  private final boolean[] releaseScheduled = new boolean[GROUPS];

  PositionReportBatcher(LongSupplier clock, RunConfig config, int nodes, Outlet outlet) {
    this.clock = clock;
    this.outlet = outlet;
    intervalNs = config.network().leadInNs();
    durationNs = config.durationNs();
    held = Stream.<List<AirMessage.Receive>>generate(ArrayList::new).limit(nodes).toList();
  }

  @Override
  public long nextDeadlineNs() {
    return releases.nextDeadlineNs();
  }

  @Override
  public void advance(long nowNs) {
    releases.advance(nowNs);
  }

  @Override
  public void send(int address, AirMessage.Downlink message) {
    if (!(message instanceof AirMessage.Receive receive)
        || receive.frame().kind() != Frame.Kind.POSITION) {
      outlet.send(address, message);
      return;
    }
    int group = address % GROUPS;
    double share = FIRST_RELEASE + (LAST_RELEASE - FIRST_RELEASE) * group / GROUPS;
    long releaseNs =
        Math.floorDiv(message.dueNs(), intervalNs) * intervalNs + (long) (share * intervalNs);
    long nowNs = clock.getAsLong();
    // An emulator that is behind still batches the reports, or it would fall further behind.
    long atNs = nowNs < releaseNs ? releaseNs : nowNs + intervalNs / GROUPS / 2;
    if (message.dueNs() < releaseNs && atNs < durationNs) {
      // A batched report's lateness counts from the time of its release.
      held.get(address)
          .add(
              new AirMessage.Receive(
                  receive.dueNs(), receive.frame().offeredAt(releaseNs), receive.signalDbm()));
      if (!releaseScheduled[group]) {
        releaseScheduled[group] = true;
        releases.at(atNs, _ -> release(group));
      }
    } else {
      outlet.send(address, message);
    }
  }

  private void release(int group) {
    releaseScheduled[group] = false;
    for (int address = group; address < held.size(); address += GROUPS) {
      for (AirMessage.Receive report : held.get(address)) {
        outlet.send(address, report);
      }
      held.get(address).clear();
    }
  }
}
