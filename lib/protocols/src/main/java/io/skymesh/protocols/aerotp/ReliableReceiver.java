package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The receiver of the reliable modes. It reports new gaps and damaged payloads at once. Otherwise
 * the reliable mode acknowledges as often as TCP would, and the near-reliable mode much less often.
 */
final class ReliableReceiver extends Receiver {
  private static final long DELAY_NS = 10 * Nanos.MILLISECOND;
  private static final int NEAR_RELIABLE_EVERY = 32;

  private final NavigableMap<Long, Chunk> outOfOrder = new TreeMap<>();
  private int pendingEvents;
  private int statuses;
  private boolean timed;

  ReliableReceiver(Connection connection, GatewayEndpoint endpoint) {
    super(connection, endpoint);
  }

  @Override
  void onSegment(Segment segment) {
    long seq = segment.seq();
    boolean wanted =
        seq >= next
            && seq < next - unwritten.size() + budget.window()
            && !outOfOrder.containsKey(seq)
            && segment.kind() == Segment.Kind.DATA;
    if (!wanted) {
      onEvents(0);
      return;
    }
    if (!segment.whole()) {
      host.count("tp_loss_notice");
      sendStatus((int) (seq - next) + 1);
      return;
    }
    boolean opensHole = seq > (outOfOrder.isEmpty() ? next : outOfOrder.lastKey() + 1);
    Chunk chunk = Chunk.of(segment);
    budget.hold(chunk);
    outOfOrder.put(seq, chunk);
    while (!outOfOrder.isEmpty() && outOfOrder.firstKey() == next) {
      next++;
      deliver(outOfOrder.pollFirstEntry().getValue());
    }
    onEvents(opensHole ? 2 * NEAR_RELIABLE_EVERY : 1);
  }

  @Override
  void onConsumed() {
    onEvents(finished ? 2 * NEAR_RELIABLE_EVERY : unwritten.isEmpty() ? 1 : 0);
  }

  @Override
  void sendStatus() {
    sendStatus(0);
  }

  @Override
  void discard() {
    super.discard();
    outOfOrder.clear();
  }

  /**
   * Sends a status once enough has happened. A segment that arrives in order counts twice: when it
   * arrives, and when the application has written it.
   */
  private void onEvents(int weight) {
    boolean reliable = connection.mode() == Gateway.Mode.RELIABLE;
    pendingEvents += weight;
    if (pendingEvents >= 2 * (reliable ? 2 : NEAR_RELIABLE_EVERY)) {
      sendStatus();
    } else if (!timed) {
      timed = true;
      int before = statuses;
      host.schedule(
          reliable ? DELAY_NS : 5 * DELAY_NS,
          () -> {
            if (statuses == before && !connection.isOver()) {
              sendStatus();
            }
          });
    }
  }

  private void sendStatus(int damaged) {
    pendingEvents = 0;
    timed = false;
    statuses++;
    int span = outOfOrder.isEmpty() ? 0 : (int) (outOfOrder.lastKey() + 1 - next);
    BitSet missing = new BitSet();
    missing.set(0, span);
    outOfOrder.keySet().forEach(seq -> missing.clear((int) (seq - next)));
    report(0, damaged, span, missing);
  }
}
