package io.skymesh.net.clock;

import io.skymesh.core.time.MinTree;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Endpoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sockets that follow a shard's clock, and the oldest work at any of them. */
final class Followers {
  private final @Nullable Follower[] byAddress;
  private final Map<Endpoint, Follower> byEndpoint = new HashMap<>();
  private final List<Follower> byIndex = new ArrayList<>();
  private final List<Follower> due = new ArrayList<>();
  private final MinTree urgent = new MinTree();
  private final MinTree any = new MinTree();
  private final MinTree wakes = new MinTree();

  /** By address, the time that a daemon which is on its way needs to have attached by. */
  private final MinTree awaited = new MinTree();

  Followers(int addresses) {
    byAddress = new Follower[addresses];
  }

  @Nullable Follower of(int address) {
    return byAddress[address];
  }

  /** Has the clock wait at a time until a node's socket has said what it has to do. */
  void attach(int address, Endpoint endpoint, long timeNs) {
    detach(address);
    Follower follower = byEndpoint.get(endpoint);
    if (follower == null) {
      follower = new Follower(byIndex.size(), endpoint, address);
      byEndpoint.put(endpoint, follower);
      byIndex.add(follower);
    }
    byAddress[address] = follower;
    follower.nodes++;
    follower.expect(timeNs);
    markDue(follower);
  }

  /** The clock no longer waits for a socket whose last node has gone. */
  void detach(int address) {
    Follower follower = byAddress[address];
    byAddress[address] = null;
    awaited.set(address, Nanos.NEVER);
    if (follower != null && --follower.nodes == 0) {
      byEndpoint.remove(follower.endpoint);
      refresh(follower);
    }
  }

  void await(int address, long timeNs) {
    awaited.set(address, timeNs);
  }

  void markDue(Follower follower) {
    if (!follower.due) {
      follower.due = true;
      due.add(follower);
    }
  }

  /** Takes in a change to a follower. One that is due is taken in by {@link #wake}. */
  void refresh(Follower follower) {
    boolean gone = follower.nodes == 0;
    urgent.set(follower.index, gone ? Nanos.NEVER : follower.urgentNs());
    any.set(follower.index, gone ? Nanos.NEVER : follower.anyNs());
    wakes.set(follower.index, gone ? Nanos.NEVER : follower.wakeNs());
  }

  /** Marks those as due whose timers are. */
  void wake(long timeNs) {
    for (int i = 0; i < due.size(); i++) {
      refresh(due.get(i));
    }
    while (wakes.min() <= timeNs) {
      Follower follower = byIndex.get(wakes.indexOfMin());
      markDue(follower);
      refresh(follower);
    }
  }

  /** Marks those as due that hold the clock, as a grant or its answer may have been lost. */
  void retransmit(long timeNs, Tolerances tolerances) {
    for (Follower follower : byEndpoint.values()) {
      if (tolerances.limitNs(follower.urgentNs(), follower.anyNs()) <= timeNs) {
        markDue(follower);
      }
    }
  }

  void grant(ElasticTime time, Tolerances tolerances, long jumpNs, ClockLeader.Sender outlet) {
    for (int i = 0; i < due.size(); i++) {
      due.get(i).grant(time, tolerances, jumpNs, outlet);
      refresh(due.get(i));
    }
    due.clear();
  }

  long nextWakeNs() {
    return wakes.min();
  }

  long limitNs(Tolerances tolerances) {
    return Math.min(tolerances.limitNs(urgent.min(), any.min()), awaited.min());
  }

  /** A node at the socket that sets {@link #limitNs}, if that is not after a time; else -1. */
  int holder(long timeNs, Tolerances tolerances) {
    if (limitNs(tolerances) > timeNs) {
      return -1;
    }
    if (awaited.min() <= timeNs) {
      return awaited.indexOfMin();
    }
    MinTree tree = tolerances.limitNs(urgent.min(), Nanos.NEVER) <= timeNs ? urgent : any;
    return byIndex.get(tree.indexOfMin()).address;
  }
}
