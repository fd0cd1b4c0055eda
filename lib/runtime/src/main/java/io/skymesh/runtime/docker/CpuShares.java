package io.skymesh.runtime.docker;

/**
 * How a busy host divides its processors among a run's containers. With equal shares, a role that
 * all nodes wait for would get only as much as one node.
 *
 * <p>Under cgroup v2 the container runtime turns shares into weights. Since runc 1.3.2 and crun
 * 1.23 it does so along a curve that favours small values, so it takes the largest share to
 * outweigh a thousand small ones.
 */
final class CpuShares {
  /** The most that a container can have. The controller and each shard of the emulator get it. */
  static final int MAX = 262_144;

  /** For Prometheus and Grafana, which must not hold up the emulator. */
  static final int MONITORING = 65_536;

  private static final int ALL_NODES = 16_384;
  private static final int DEFAULT = 1_024;

  private CpuShares() {}

  static int perNode(int nodes) {
    return Math.min(ALL_NODES / nodes, DEFAULT);
  }
}
