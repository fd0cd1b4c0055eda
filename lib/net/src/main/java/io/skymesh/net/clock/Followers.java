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

  /**
   * For each address whose daemon is starting, the time at which the clock holds until that daemon
   * attaches.
   */
  private final MinTree awaited = new MinTree();

  Followers(int addresses) {
    byAddress = new Follower[addresses];
  }

  @Nullable Follower of(int address) {
    return byAddress[address];
  }

  /**
   * Adds a node. The clock waits at the given time until the node's socket has reported its work.
   */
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

  /** Removes a node. The clock stops waiting for a socket once its last node has been removed. */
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

  /**
   * Updates the trees after a follower has changed. {@link #wake} does this for every follower that
   * is marked as due.
   */
  void refresh(Follower follower) {
    boolean gone = follower.nodes == 0;
    urgent.set(follower.index, gone ? Nanos.NEVER : follower.urgentNs());
    any.set(follower.index, gone ? Nanos.NEVER : follower.anyNs());
    wakes.set(follower.index, gone ? Nanos.NEVER : follower.wakeNs());
  }

  /** Marks each follower that has a timer at or before the given time as due for a grant. */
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

  /**
   * Marks each follower that holds the clock as due for a new grant, because a grant or its answer
   * may have been lost.
   */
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

  /**
   * Returns a node at the socket that holds the clock at the given time, or -1 if no socket does.
   */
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
