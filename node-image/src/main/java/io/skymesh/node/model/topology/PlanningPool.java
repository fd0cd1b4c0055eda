package io.skymesh.node.model.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;

/**
 * Lets spare cores work on the plans of all the nodes that share a thread. When the first of those
 * nodes plans for an epoch, every report of that epoch has normally arrived, so the plans of all
 * the others can be prepared. Each node still adopts its plan at its own moment, so the results do
 * not depend on the number of cores.
 */
public final class PlanningPool {
  /** With fewer nodes, waking another thread costs more than it saves. */
  private static final int MIN_NODES = 32;

  private final Executor executor;
  private final int threads;
  private final List<Member> members = new ArrayList<>();
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private long preparedEpochNs = Long.MIN_VALUE;

  /** One node's place in the pool. */
  final class Member {
    private final long offsetNs;
    private final LongFunction<Runnable> preparation;
    private CompletableFuture<Void> prepared = CompletableFuture.completedFuture(null);

    private Member(long offsetNs, LongFunction<Runnable> preparation) {
      this.offsetNs = offsetNs;
      this.preparation = preparation;
    }

    /**
     * Returns once no thread is working on this node's plan. Meanwhile, it works on other plans.
     */
    void await(long epochNs) {
      prepare(epochNs);
      while (!prepared.isDone()) {
        if (!runNext()) {
          prepared.join();
        }
      }
    }
  }

  /** Makes a pool in which each node plans by itself. */
  public static PlanningPool withoutThreads() {
    return new PlanningPool(Runnable::run, 0);
  }

  /** Makes a pool that uses up to so many threads of an executor. */
  public PlanningPool(Executor executor, int threads) {
    this.executor = executor;
    this.threads = threads;
  }

  /**
   * Adds a node.
   *
   * @param offsetNs when in an epoch the node plans
   * @param preparation gives the work of the node's plan for an epoch, which throws nothing
   */
  Member join(long offsetNs, LongFunction<Runnable> preparation) {
    Member member = new Member(offsetNs, preparation);
    members.add(member);
    return member;
  }

  /** Starts on the plans for an epoch, unless that has been done. Any time is safe for this. */
  public void prepare(long epochNs) {
    if (epochNs <= preparedEpochNs || threads == 0 || members.size() < MIN_NODES) {
      return;
    }
    preparedEpochNs = epochNs;
    members.sort(Comparator.comparingLong(member -> member.offsetNs));
    for (Member member : members) {
      member.prepared = CompletableFuture.runAsync(member.preparation.apply(epochNs), waiting::add);
    }
    for (int i = 0; i < Math.min(threads, members.size() / MIN_NODES); i++) {
      executor.execute(this::runAll);
    }
  }

  private void runAll() {
    boolean more = true;
    while (more) {
      more = runNext();
    }
  }

  private boolean runNext() {
    Runnable next = waiting.poll();
    if (next != null) {
      next.run();
    }
    return next != null;
  }
}
