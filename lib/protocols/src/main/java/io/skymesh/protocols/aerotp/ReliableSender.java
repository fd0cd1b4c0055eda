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
 * The sender of the reliable modes. A segment counts as lost when a later one has arrived before
 * it. When the peer falls silent, probes ask it for its status.
 */
final class ReliableSender extends Sender {
  private static final long FIRST_TIMEOUT_NS = 200 * Nanos.MILLISECOND;
  private static final long MIN_TIMEOUT_NS = 30 * Nanos.MILLISECOND;

  private final NavigableMap<Long, Sent> unacknowledged = new TreeMap<>();
  private final NavigableSet<Long> lost = new TreeSet<>();
  private long limit = BufferBudget.WINDOW;
  private long rttNs;
  private long statusNs = Long.MIN_VALUE;
  private long activeNs;
  private int probes;
  private long timerNs = Nanos.NEVER;

  private record Sent(Chunk chunk, long atNs) {}

  ReliableSender(Connection connection, GatewayEndpoint endpoint) {
    super(connection, endpoint);
  }

  @Override
  boolean canSend() {
    return lost.isEmpty() ? !unsent.isEmpty() && next < limit : lost.first() < limit;
  }

  @Override
  int sendOne() {
    boolean again = !lost.isEmpty();
    long seq = again ? lost.removeFirst() : next++;
    Chunk chunk =
        again ? Objects.requireNonNull(unacknowledged.get(seq)).chunk() : unsent.removeFirst();
    if (again) {
      host.count("tp_retransmitted");
    }
    activeNs = host.nowNs();
    unacknowledged.put(seq, new Sent(chunk, activeNs));
    armTimer();
    return sendData(seq, 0, chunk);
  }

  @Override
  void add(Chunk chunk) {
    super.add(chunk);
    armTimer();
  }

  @Override
  boolean isDrained() {
    return unsent.isEmpty() && unacknowledged.isEmpty();
  }

  /**
   * Whether the peer's application has written all data so far. The end mark may still be
   * unacknowledged.
   */
  boolean isDataAcknowledged() {
    return (unsent.isEmpty() || unsent.getFirst().isLast())
        && (unacknowledged.isEmpty() || unacknowledged.firstEntry().getValue().chunk().isLast());
  }

  @Override
  void onStatus(Segment status, StatusReport report) {
    long nowNs = host.nowNs();
    long madeNs = Segment.timeNs(status.timeUs(), nowNs);
    if (status.seq() > next || madeNs + Nanos.MICROSECOND < statusNs) {
      return;
    }
    statusNs = madeNs;
    activeNs = nowNs;
    probes = 0;
    long echoNs = Segment.timeNs(report.echoUs(), nowNs);
    if (report.delayUs() >= 0) {
      long sampleNs = Math.max(nowNs - echoNs - report.delayUs() * Nanos.MICROSECOND, 1);
      rttNs = rttNs == 0 ? sampleNs : (7 * rttNs + sampleNs) / 8;
      connection.endpoint.pacer.onRoundTrip(sampleNs);
    }
    long written = status.seq() - report.unwritten();
    limit = written + report.room();
    Map<Long, Sent> done =
        unacknowledged.headMap(connection.mode() == Gateway.Mode.RELIABLE ? written : status.seq());
    done.values().forEach(sent -> budget.release(sent.chunk()));
    done.clear();
    findLosses(status.seq(), report, echoNs);
    wake();
    armTimer();
  }

  @Override
  void discard() {
    super.discard();
    unacknowledged.clear();
    lost.clear();
  }

  private void findLosses(long first, StatusReport report, long echoNs) {
    lost.headSet(first).clear();
    long beforeNs = echoNs - Math.max(rttNs / 4, Nanos.MILLISECOND);
    unacknowledged
        .tailMap(first)
        .forEach(
            (seq, sent) -> {
              int place = (int) (seq - first);
              if (place < report.span() && !report.missing().get(place)) {
                lost.remove(seq);
              } else if (sent.atNs()
                  <= (place + 1 == report.damaged() ? echoNs + Nanos.MICROSECOND : beforeNs)) {
                lost.add(seq);
              }
            });
  }

  private long probeNs() {
    long timeoutNs = rttNs == 0 ? FIRST_TIMEOUT_NS : 2 * rttNs + MIN_TIMEOUT_NS;
    return activeNs
        + Math.min(timeoutNs << Math.min(probes / 2, 6), Math.max(timeoutNs, Nanos.SECOND));
  }

  private void armTimer() {
    long dueNs = probeNs();
    if (isDrained() || dueNs >= timerNs) {
      return;
    }
    timerNs = dueNs;
    host.schedule(
        dueNs - host.nowNs(),
        () -> {
          if (timerNs != dueNs) {
            return;
          }
          timerNs = Nanos.NEVER;
          if (!isDrained() && probeNs() <= host.nowNs()) {
            activeNs = host.nowNs();
            probes++;
            // Data that only waits for the pacer needs no answer from the peer.
            if (!unacknowledged.isEmpty() || !canSend()) {
              connection.probe();
            }
          }
          armTimer();
        });
  }
}
