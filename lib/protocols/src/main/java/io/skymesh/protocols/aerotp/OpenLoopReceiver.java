package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The receiver of the modes that never retransmit. It puts segments in order, rebuilds missing ones
 * from parity, and skips those that stay missing.
 */
final class OpenLoopReceiver extends Receiver {
  private static final int MAX_BLOCKS = 32;
  private static final int LOSS_SAMPLE = 64;
  private static final long SILENCE_NS = 3 * Nanos.SECOND;

  /**
   * While the application is behind, the receiver asks the sender to pause once in this many
   * segments.
   */
  private static final int PAUSE_REQUEST_EVERY = 8;

  /**
   * The chunks that wait for a gap, and the delivered chunks of the present block, which decoding
   * needs.
   */
  private final NavigableMap<Long, Chunk> chunks = new TreeMap<>();

  private final NavigableMap<Long, Map<Integer, byte[]>> parityByBlock = new TreeMap<>();
  private final Map<Long, Integer> columnsByBlock = new HashMap<>();
  private long passed;
  private long arrivedNs;
  private boolean timerArmed;
  private int pauseRequests;
  private long sampleFrom;
  private int sampleArrived;
  private double loss = Double.NaN;

  OpenLoopReceiver(Connection connection, GatewayEndpoint endpoint) {
    super(connection, endpoint);
  }

  @Override
  void onSegment(Segment segment) {
    if (!segment.whole()) {
      return;
    }
    boolean isData = segment.kind() == Segment.Kind.DATA;
    if (connection.mode() == Gateway.Mode.DATAGRAM) {
      if (isData && admit(Chunk.of(segment))) {
        deliver(Chunk.of(segment));
      }
      return;
    }
    long first = isData ? segment.seq() - segment.index() : segment.seq();
    if (isData) {
      measure(segment.seq());
      keep(segment.seq(), Chunk.of(segment));
    } else {
      keepParity(segment);
    }
    decode(first);
    // The buffer is full, so waiting longer for a gap would lose the segments after the gap.
    boolean full = budget.chunks() - unwritten.size() >= maxWaiting();
    advance(full ? Objects.requireNonNullElse(chunks.ceilingKey(next), next) : next);
    awaitGaps(first);
    if (unwritten.size() >= budget.window() / 2 && pauseRequests++ % PAUSE_REQUEST_EVERY == 0) {
      sendStatus();
    }
  }

  @Override
  void sendStatus() {
    report(
        (int) Math.round((Double.isNaN(loss) ? 0.05 : loss) * StatusReport.ALL_LOST),
        0,
        0,
        new BitSet());
  }

  @Override
  void discard() {
    super.discard();
    chunks.clear();
    parityByBlock.clear();
  }

  private int maxWaiting() {
    return Math.max(budget.window(), 2 * ErasureCode.BLOCK);
  }

  private boolean admit(Chunk chunk) {
    if (budget.chunks() >= 2 * maxWaiting() && !chunk.isLast()) {
      host.count("tp_overflow");
      return false;
    }
    budget.hold(chunk);
    return true;
  }

  private boolean keep(long seq, Chunk chunk) {
    return seq >= next
        && !chunks.containsKey(seq)
        && admit(chunk)
        && chunks.put(seq, chunk) == null;
  }

  private void keepParity(Segment segment) {
    if (segment.seq() + segment.block() > next
        && segment.block() <= ErasureCode.BLOCK
        && segment.index() < ErasureCode.MAX_PARITY
        && parityByBlock.size() < MAX_BLOCKS) {
      columnsByBlock.put(segment.seq(), segment.block());
      parityByBlock
          .computeIfAbsent(segment.seq(), _ -> new TreeMap<>())
          .put(segment.index(), segment.payload());
    }
  }

  private void decode(long first) {
    Map<Integer, byte[]> parity = parityByBlock.get(first);
    int columns = columnsByBlock.getOrDefault(first, 0);
    Map<Long, Chunk> held = chunks.subMap(first, first + columns);
    if (parity == null || held.size() + parity.size() < columns) {
      return;
    }
    Map<Integer, byte[]> data = new TreeMap<>();
    held.forEach((seq, chunk) -> data.put((int) (seq - first), chunk.symbol()));
    ErasureCode.recover(columns, data, parity)
        .forEach(
            (column, symbol) -> {
              Chunk chunk = Chunk.ofSymbol(symbol);
              if (chunk != null && keep(first + column, chunk)) {
                host.count("tp_recovered");
              }
            });
    parityByBlock.remove(first);
  }

  /** Delivers all chunks that are in order, and skips the gaps before a sequence number. */
  private void advance(long before) {
    while (next < before || chunks.containsKey(next)) {
      Chunk chunk = chunks.get(next);
      if (chunk == null) {
        long resume = Math.min(Objects.requireNonNullElse(chunks.ceilingKey(next), before), before);
        connection.endpoint.gaps += resume - next;
        next = resume;
      } else {
        next++;
        deliver(chunk);
      }
    }
    chunks.headMap(next - ErasureCode.BLOCK).clear();
    parityByBlock.headMap(next - ErasureCode.BLOCK).clear();
    columnsByBlock.keySet().retainAll(parityByBlock.keySet());
  }

  /**
   * Sets the timers that skip gaps. A segment of a later block shows that earlier blocks have been
   * sent in full. For the last block, only a long silence shows that.
   */
  private void awaitGaps(long first) {
    long reorderNs = connection.endpoint.gateway.reorderNs();
    if (first > Math.max(next, passed)) {
      passed = first;
      host.schedule(reorderNs, () -> skipGapsBefore(first));
    }
    arrivedNs = host.nowNs();
    armTimer();
  }

  private void armTimer() {
    if (timerArmed
        || connection.mode() != Gateway.Mode.QUASI_RELIABLE
        || chunks.ceilingKey(next) == null) {
      return;
    }
    timerArmed = true;
    long sinceNs = arrivedNs;
    long timeoutNs =
        connection.endpoint.gateway.reorderNs()
            + SILENCE_NS
            + connection.endpoint.pacer.segmentsNs(ErasureCode.BLOCK + ErasureCode.MAX_PARITY);
    host.schedule(
        sinceNs + timeoutNs - host.nowNs(),
        () -> {
          timerArmed = false;
          if (arrivedNs == sinceNs && !chunks.isEmpty()) {
            skipGapsBefore(chunks.lastKey());
          }
          armTimer();
        });
  }

  private void skipGapsBefore(long before) {
    if (!connection.isOver()) {
      advance(before);
      connection.update();
    }
  }

  private void measure(long seq) {
    sampleArrived++;
    long span = seq + 1 - sampleFrom;
    if (span < LOSS_SAMPLE) {
      return;
    }
    double sample = Math.max(1 - (double) sampleArrived / span, 0);
    loss = Double.isNaN(loss) ? sample : 0.75 * loss + 0.25 * sample;
    sampleFrom = seq + 1;
    sampleArrived = 0;
    if (connection.mode() == Gateway.Mode.QUASI_RELIABLE
        && connection.endpoint.gateway.strength() == Gateway.ADAPTIVE) {
      sendStatus();
    }
  }
}
