package io.skymesh.channel;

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
 * Sends a node its position reports together, shortly before it plans. Waking a process costs far
 * more than handing it a report, and with an oracle nothing but the plan reads them.
 */
final class PositionReportBatcher {
  /** Reports are made in the first 55% of an epoch, and plans from 65% on. */
  private static final double FIRST_RELEASE = 0.555;

  private static final double LAST_RELEASE = 0.615;

  /** Nodes are served in so many groups, one after the other. */
  private static final int GROUPS = 30;

  private final LongSupplier clock;
  private final Outlet outlet;
  private final long intervalNs;
  private final long durationNs;
  private final List<List<AirMessage.Receive>> held;
  private final EventQueue releases = new EventQueue();
  private final boolean[] releaseSet = new boolean[GROUPS];

  PositionReportBatcher(LongSupplier clock, RunConfig config, int nodes, Outlet outlet) {
    this.clock = clock;
    this.outlet = outlet;
    intervalNs = config.network().leadInNs();
    durationNs = config.durationNs();
    held = Stream.<List<AirMessage.Receive>>generate(ArrayList::new).limit(nodes).toList();
  }

  static boolean suit(NetworkSpec network) {
    return network.topology() != null && network.location() == NetworkSpec.Location.ORACLE;
  }

  /** A machine that does a channel's work, and releases the bundles. */
  StateMachine beside(StateMachine channel) {
    return new StateMachine() {
      @Override
      public long nextDeadlineNs() {
        return Math.min(channel.nextDeadlineNs(), releases.nextDeadlineNs());
      }

      @Override
      public long briefedUntilNs() {
        return channel.briefedUntilNs();
      }

      @Override
      public void advance(long nowNs) {
        channel.advance(nowNs);
        releases.advance(nowNs);
      }
    };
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
    long nowNs = clock.getAsLong();
    // An emulator that is behind still gathers them, or it would fall further behind.
    long atNs = nowNs < releaseNs ? releaseNs : nowNs + intervalNs / GROUPS / 2;
    if (message.dueNs() < releaseNs && atNs < durationNs) {
      // Their lateness counts from the time of the release.
      held.get(address)
          .add(new AirMessage.Receive(receive.dueNs(), receive.frame().offeredAt(releaseNs)));
      if (!releaseSet[group]) {
        releaseSet[group] = true;
        releases.at(atNs, _ -> release(group));
      }
    } else {
      outlet.send(address, message);
    }
  }

  private void release(int group) {
    releaseSet[group] = false;
    for (int address = group; address < held.size(); address += GROUPS) {
      for (AirMessage.Receive report : held.get(address)) {
        outlet.send(address, report);
      }
      held.get(address).clear();
    }
  }
}
