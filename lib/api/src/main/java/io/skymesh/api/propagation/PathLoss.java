package io.skymesh.api.propagation;

/** The path loss of one radio, as a {@link PropagationLossModel} has set it up. */
public interface PathLoss {
  /**
   * The loss on one path at one instant, or positive infinity if the path is blocked.
   *
   * <p>The result must depend on the path alone. Skymesh asks about a path any number of times, and
   * not in order of time. A random model therefore derives its draws from {@link
   * SignalPath#linkSeed} and the time.
   */
  double lossDb(SignalPath path);

  /**
   * A distance beyond which every path loses more than the given loss. Skymesh looks for receivers
   * only within this distance, so a tight bound makes a run faster. The bound must grow with the
   * loss, and a run fails if it meets a path that breaks the bound.
   */
  double maxRangeM(double lossDb);
}
