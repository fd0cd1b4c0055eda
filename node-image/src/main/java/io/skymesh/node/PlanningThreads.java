package io.skymesh.node;

import io.skymesh.node.model.topology.PlanningPool;
import java.util.concurrent.ForkJoinPool;

/** The threads on which the nodes of a process prepare their plans. */
public final class PlanningThreads {
  private PlanningThreads() {}

  /** Makes a pool that uses every core but the caller's. It starts no thread until it needs one. */
  public static PlanningPool newPool() {
    return new PlanningPool(
        task -> ForkJoinPool.commonPool().execute(task),
        Runtime.getRuntime().availableProcessors() - 1);
  }
}
