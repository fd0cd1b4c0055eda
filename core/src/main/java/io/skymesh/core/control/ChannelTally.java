package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.apps.AppFlow;
import java.util.Map;

/**
 * What the channel emulator has counted so far.
 *
 * @param inFlight packets in a transmit queue or on the air
 * @param lateCommands pointing commands that came after their effective time
 * @param finished whether it has done all that was due before the end of the run
 */
public record ChannelTally(
    Frames frames,
    Map<DropReason, Long> dropped,
    long inFlight,
    Reachable reachable,
    int nodesPresent,
    int links,
    long lateCommands,
    SocketTally socket,
    boolean finished) {
  /** Packets sent while there was a path between their ends, by the id of their flow. */
  public record Reachable(long[] flows, Map<Integer, Long> apps) {
    public long of(int flow) {
      return AppFlow.isId(flow) ? apps.getOrDefault(flow, 0L) : flows[flow];
    }
  }

  /**
   * Transmissions since time 0.
   *
   * @param unsent frames that were dropped before they got on the air, which the others leave out
   */
  public record Frames(long data, long control, long dataBytes, long controlBytes, long unsent) {}
}
