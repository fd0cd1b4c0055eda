package io.skymesh.runtime.docker;

/**
 * Decides how a busy host divides its processors among a run's containers. With equal shares, a
 * role that all nodes wait for would get only as much time as one node.
 *
 * <p>Under cgroup v2 the container runtime converts shares to weights. Since runc 1.3.2 and crun
 * 1.23 the conversion favours small values, so only the largest share outweighs a thousand small
 * ones.
 */
final class CpuShares {
  /**
   * The largest share that a container can have. The controller and each shard of the emulator get
   * this share.
   */
  static final int MAX = 262_144;

  /** Prometheus and Grafana get a smaller share, so that they cannot delay the emulator. */
  static final int MONITORING = 65_536;

  private static final int ALL_NODES = 16_384;
  private static final int DEFAULT = 1_024;

  private CpuShares() {}

  static int perNode(int nodes) {
    return Math.min(ALL_NODES / nodes, DEFAULT);
  }
}
