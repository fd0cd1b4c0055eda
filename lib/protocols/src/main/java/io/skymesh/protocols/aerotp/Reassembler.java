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
 * Receives in the modes that never retransmit: it reorders, decodes, and gives up on what stays
 * missing.
 */
final class Reassembler extends Incoming {
  private static final int MAX_BLOCKS = 32;
  private static final int LOSS_SAMPLE = 64;
  private static final long SILENCE_NS = 3 * Nanos.SECOND;

  /** While its application is behind, it asks the sender to pause at every so many segments. */
  private static final int PLEA_EVERY = 8;

  /** Those that wait, and behind them those of the present block that have been handed on. */
  private final NavigableMap<Long, Piece> pieces = new TreeMap<>();

  private final NavigableMap<Long, Map<Integer, byte[]>> parityByBlock = new TreeMap<>();
  private final Map<Long, Integer> columnsByBlock = new HashMap<>();
  private long passed;
  private long arrivedNs;
  private boolean watching;
  private int pleas;
  private long sampleFrom;
  private int sampleArrived;
  private double loss = Double.NaN;

  Reassembler(Connection connection, Service service) {
    super(connection, service);
  }

  @Override
  void onSegment(Segment segment) {
    if (!segment.whole()) {
      return;
    }
    boolean isData = segment.kind() == Segment.Kind.DATA;
    if (connection.mode() == Gateway.Mode.DATAGRAM) {
      if (isData && admit(Piece.of(segment))) {
        hand(Piece.of(segment));
      }
      return;
    }
    long first = isData ? segment.seq() - segment.index() : segment.seq();
    if (isData) {
      measure(segment.seq());
      keep(segment.seq(), Piece.of(segment));
    } else {
      keepParity(segment);
    }
    decode(first);
    // Waiting longer for a gap would cost the segments behind it.
    boolean full = budget.pieces() - unwritten.size() >= mostWaiting();
    advance(full ? Objects.requireNonNullElse(pieces.ceilingKey(next), next) : next);
    awaitGaps(first);
    if (unwritten.size() >= budget.window() / 2 && pleas++ % PLEA_EVERY == 0) {
      sendStatus();
    }
  }

  @Override
  void sendStatus() {
    report(
        (int) Math.round((Double.isNaN(loss) ? 0.05 : loss) * Receipt.ALL_LOST),
        0,
        0,
        new BitSet());
  }

  @Override
  void discard() {
    super.discard();
    pieces.clear();
    parityByBlock.clear();
  }

  private int mostWaiting() {
    return Math.max(budget.window(), 2 * ErasureCode.BLOCK);
  }

  private boolean admit(Piece piece) {
    if (budget.pieces() >= 2 * mostWaiting() && !piece.isLast()) {
      host.count("tp_overflow");
      return false;
    }
    budget.hold(piece);
    return true;
  }

  private boolean keep(long seq, Piece piece) {
    return seq >= next
        && !pieces.containsKey(seq)
        && admit(piece)
        && pieces.put(seq, piece) == null;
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
    Map<Long, Piece> held = pieces.subMap(first, first + columns);
    if (parity == null || held.size() + parity.size() < columns) {
      return;
    }
    Map<Integer, byte[]> data = new TreeMap<>();
    held.forEach((seq, piece) -> data.put((int) (seq - first), piece.symbol()));
    ErasureCode.recover(columns, data, parity)
        .forEach(
            (column, symbol) -> {
              Piece piece = Piece.ofSymbol(symbol);
              if (piece != null && keep(first + column, piece)) {
                host.count("tp_recovered");
              }
            });
    parityByBlock.remove(first);
  }

  /** Hands on all that is in order, and skips the gaps before a sequence number. */
  private void advance(long before) {
    while (next < before || pieces.containsKey(next)) {
      Piece piece = pieces.get(next);
      if (piece == null) {
        long resume = Math.min(Objects.requireNonNullElse(pieces.ceilingKey(next), before), before);
        connection.service.gaps += resume - next;
        next = resume;
      } else {
        next++;
        hand(piece);
      }
    }
    pieces.headMap(next - ErasureCode.BLOCK).clear();
    parityByBlock.headMap(next - ErasureCode.BLOCK).clear();
    columnsByBlock.keySet().retainAll(parityByBlock.keySet());
  }

  /**
   * A later block shows that all of the earlier ones has been sent. The last has only silence to go
   * by.
   */
  private void awaitGaps(long first) {
    long reorderNs = connection.service.gateway.reorderNs();
    if (first > Math.max(next, passed)) {
      passed = first;
      host.schedule(reorderNs, () -> giveUp(first));
    }
    arrivedNs = host.nowNs();
    watch();
  }

  private void watch() {
    if (watching
        || connection.mode() != Gateway.Mode.QUASI_RELIABLE
        || pieces.ceilingKey(next) == null) {
      return;
    }
    watching = true;
    long sinceNs = arrivedNs;
    long patienceNs =
        connection.service.gateway.reorderNs()
            + SILENCE_NS
            + connection.service.pacer.segmentsNs(ErasureCode.BLOCK + ErasureCode.MAX_PARITY);
    host.schedule(
        sinceNs + patienceNs - host.nowNs(),
        () -> {
          watching = false;
          if (arrivedNs == sinceNs && !pieces.isEmpty()) {
            giveUp(pieces.lastKey());
          }
          watch();
        });
  }

  private void giveUp(long before) {
    if (!connection.isOver()) {
      advance(before);
      connection.review();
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
        && connection.service.gateway.strength() == Gateway.ADAPTIVE) {
      sendStatus();
    }
  }
}
