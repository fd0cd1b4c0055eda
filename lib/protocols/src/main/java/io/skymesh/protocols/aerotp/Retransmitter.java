package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Sends in the reliable modes. A segment is lost once a later one has arrived and it has not. When
 * the peer falls silent, probes ask it what it has.
 */
final class Retransmitter extends Outgoing {
  private static final long FIRST_PATIENCE_NS = 200 * Nanos.MILLISECOND;
  private static final long MIN_PATIENCE_NS = 30 * Nanos.MILLISECOND;

  private final NavigableMap<Long, Sent> unsettled = new TreeMap<>();
  private final NavigableSet<Long> lost = new TreeSet<>();
  private long limit = Budget.WINDOW;
  private long tripNs;
  private long statusNs = Long.MIN_VALUE;
  private long activeNs;
  private int probes;
  private long watchNs = Nanos.NEVER;

  private record Sent(Piece piece, long atNs) {}

  Retransmitter(Connection connection, Service service) {
    super(connection, service);
  }

  @Override
  boolean canSend() {
    return lost.isEmpty() ? !fresh.isEmpty() && next < limit : lost.first() < limit;
  }

  @Override
  int sendOne() {
    boolean again = !lost.isEmpty();
    long seq = again ? lost.removeFirst() : next++;
    Piece piece = again ? Objects.requireNonNull(unsettled.get(seq)).piece() : fresh.removeFirst();
    if (again) {
      host.count("tp_retransmitted");
    }
    activeNs = host.nowNs();
    unsettled.put(seq, new Sent(piece, activeNs));
    watch();
    return sendData(seq, 0, piece);
  }

  @Override
  void add(Piece piece) {
    super.add(piece);
    watch();
  }

  @Override
  boolean isSettled() {
    return fresh.isEmpty() && unsettled.isEmpty();
  }

  /**
   * Whether the peer's application has had all the data so far, whatever has become of the end
   * mark.
   */
  boolean isDataSettled() {
    return (fresh.isEmpty() || fresh.getFirst().isLast())
        && (unsettled.isEmpty() || unsettled.firstEntry().getValue().piece().isLast());
  }

  @Override
  void onReceipt(Segment status, Receipt receipt) {
    long nowNs = host.nowNs();
    long madeNs = Segment.timeNs(status.timeUs(), nowNs);
    if (status.seq() > next || madeNs + Nanos.MICROSECOND < statusNs) {
      return;
    }
    statusNs = madeNs;
    activeNs = nowNs;
    probes = 0;
    long echoNs = Segment.timeNs(receipt.echoUs(), nowNs);
    if (receipt.delayUs() >= 0) {
      long sampleNs = Math.max(nowNs - echoNs - receipt.delayUs() * Nanos.MICROSECOND, 1);
      tripNs = tripNs == 0 ? sampleNs : (7 * tripNs + sampleNs) / 8;
      connection.service.pacer.onRoundTrip(sampleNs);
    }
    long written = status.seq() - receipt.unwritten();
    limit = written + receipt.room();
    Map<Long, Sent> done =
        unsettled.headMap(connection.mode() == Gateway.Mode.RELIABLE ? written : status.seq());
    done.values().forEach(sent -> budget.release(sent.piece()));
    done.clear();
    findLosses(status.seq(), receipt, echoNs);
    wake();
    watch();
  }

  @Override
  void discard() {
    super.discard();
    unsettled.clear();
    lost.clear();
  }

  private void findLosses(long first, Receipt receipt, long echoNs) {
    lost.headSet(first).clear();
    long beforeNs = echoNs - Math.max(tripNs / 4, Nanos.MILLISECOND);
    unsettled
        .tailMap(first)
        .forEach(
            (seq, sent) -> {
              int place = (int) (seq - first);
              if (place < receipt.span() && !receipt.missing().get(place)) {
                lost.remove(seq);
              } else if (sent.atNs()
                  <= (place + 1 == receipt.damaged() ? echoNs + Nanos.MICROSECOND : beforeNs)) {
                lost.add(seq);
              }
            });
  }

  private long probeNs() {
    long patienceNs = tripNs == 0 ? FIRST_PATIENCE_NS : 2 * tripNs + MIN_PATIENCE_NS;
    return activeNs
        + Math.min(patienceNs << Math.min(probes / 2, 6), Math.max(patienceNs, Nanos.SECOND));
  }

  private void watch() {
    long dueNs = probeNs();
    if (isSettled() || dueNs >= watchNs) {
      return;
    }
    watchNs = dueNs;
    host.schedule(
        dueNs - host.nowNs(),
        () -> {
          if (watchNs != dueNs) {
            return;
          }
          watchNs = Nanos.NEVER;
          if (!isSettled() && probeNs() <= host.nowNs()) {
            activeNs = host.nowNs();
            probes++;
            // What only waits for its turn needs no answer.
            if (!unsettled.isEmpty() || !canSend()) {
              connection.probe();
            }
          }
          watch();
        });
  }
}
