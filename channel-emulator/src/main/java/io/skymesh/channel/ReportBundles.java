package io.skymesh.channel;

import io.skymesh.channel.model.ChannelMachine;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.net.RoleHost;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Sends a node its position reports together, shortly before it plans. Waking a process costs far
 * more than handing it a report, and with an oracle nothing but the plan reads them.
 */
final class ReportBundles {
  /** Reports are made in the first 55% of an epoch, and plans from 65% on. */
  private static final double FIRST_RELEASE = 0.555;

  private static final double LAST_RELEASE = 0.615;

  /** Nodes are served in so many groups, one after the other. */
  private static final int GROUPS = 30;

  private final RoleHost host;
  private final ChannelMachine.Outlet outlet;
  private final long intervalNs;
  private final long durationNs;
  private final List<List<AirMessage.Receive>> held;
  private final boolean[] timerSet = new boolean[GROUPS];

  ReportBundles(RoleHost host, RunRules rules, int nodes, ChannelMachine.Outlet outlet) {
    this.host = host;
    this.outlet = outlet;
    intervalNs = rules.network().leadInNs();
    durationNs = rules.durationNs();
    held = Stream.<List<AirMessage.Receive>>generate(ArrayList::new).limit(nodes).toList();
  }

  static boolean suit(NetworkSpec network) {
    return network.topology() != null && network.location() == NetworkSpec.Location.ORACLE;
  }

  void send(int address, AirMessage.Downlink message) {
    if (!(message instanceof AirMessage.Receive receive)
        || receive.frame().kind() != Frame.Kind.POSITION) {
      outlet.send(address, message);
      return;
    }
    int group = address % GROUPS;
    double share = FIRST_RELEASE + (LAST_RELEASE - FIRST_RELEASE) * group / GROUPS;
    long releaseNs =
        Math.floorDiv(message.dueNs(), intervalNs) * intervalNs + (long) (share * intervalNs);
    // An emulator that is behind still gathers them, or it would fall further behind.
    long waitNs = Math.max(releaseNs - host.nowNs(), intervalNs / GROUPS / 2);
    if (message.dueNs() < releaseNs && host.nowNs() + waitNs < durationNs) {
      // Their lateness counts from the time of the release.
      held.get(address)
          .add(new AirMessage.Receive(receive.dueNs(), receive.frame().offeredAt(releaseNs)));
      if (!timerSet[group]) {
        timerSet[group] = true;
        host.loop().schedule(() -> release(group), waitNs, TimeUnit.NANOSECONDS);
      }
    } else {
      outlet.send(address, message);
    }
  }

  private void release(int group) {
    timerSet[group] = false;
    for (int address = group; address < held.size(); address += GROUPS) {
      for (AirMessage.Receive report : held.get(address)) {
        outlet.send(address, report);
      }
      held.get(address).clear();
    }
    host.turn();
  }
}
