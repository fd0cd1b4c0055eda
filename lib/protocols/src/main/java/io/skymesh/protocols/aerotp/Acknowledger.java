package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Receives in the reliable modes. It tells at once of new holes and of damaged payloads. Otherwise
 * the reliable mode acknowledges as TCP would, and the near-reliable one seldom.
 */
final class Acknowledger extends Incoming {
  private static final long DELAY_NS = 10 * Nanos.MILLISECOND;
  private static final int NEAR_RELIABLE_EVERY = 32;

  private final NavigableMap<Long, Piece> early = new TreeMap<>();
  private int news;
  private int statuses;
  private boolean timed;

  Acknowledger(Connection connection, Service service) {
    super(connection, service);
  }

  @Override
  void onSegment(Segment segment) {
    long seq = segment.seq();
    boolean wanted =
        seq >= next
            && seq < next - unwritten.size() + budget.window()
            && !early.containsKey(seq)
            && segment.kind() == Segment.Kind.DATA;
    if (!wanted) {
      onNews(0);
      return;
    }
    if (!segment.whole()) {
      host.count("tp_loss_notice");
      sendStatus((int) (seq - next) + 1);
      return;
    }
    boolean opensHole = seq > (early.isEmpty() ? next : early.lastKey() + 1);
    Piece piece = Piece.of(segment);
    budget.hold(piece);
    early.put(seq, piece);
    while (!early.isEmpty() && early.firstKey() == next) {
      next++;
      hand(early.pollFirstEntry().getValue());
    }
    onNews(opensHole ? 2 * NEAR_RELIABLE_EVERY : 1);
  }

  @Override
  void onPassed() {
    onNews(finished ? 2 * NEAR_RELIABLE_EVERY : unwritten.isEmpty() ? 1 : 0);
  }

  @Override
  void sendStatus() {
    sendStatus(0);
  }

  @Override
  void discard() {
    super.discard();
    early.clear();
  }

  /** A segment that arrives in order is news twice: once more when it has been written. */
  private void onNews(int weight) {
    boolean reliable = connection.mode() == Gateway.Mode.RELIABLE;
    news += weight;
    if (news >= 2 * (reliable ? 2 : NEAR_RELIABLE_EVERY)) {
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
    news = 0;
    timed = false;
    statuses++;
    int span = early.isEmpty() ? 0 : (int) (early.lastKey() + 1 - next);
    BitSet missing = new BitSet();
    missing.set(0, span);
    early.keySet().forEach(seq -> missing.clear((int) (seq - next)));
    report(0, damaged, span, missing);
  }
}
