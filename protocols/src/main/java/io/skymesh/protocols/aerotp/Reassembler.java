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
  private static final int MOST_BLOCKS = 32;
  private static final int LOSS_SAMPLE = 64;

  /** Those that wait, and behind them those of the present block that have been handed on. */
  private final NavigableMap<Long, Piece> pieces = new TreeMap<>();

  private final NavigableMap<Long, Map<Integer, byte[]>> parityByBlock = new TreeMap<>();
  private final Map<Long, Integer> columnsByBlock = new HashMap<>();
  private long passed;
  private long watched = -1;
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
    advance(next);
    awaitGaps(first);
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

  private boolean admit(Piece piece) {
    if (!budget.hasRoom() && !piece.isLast()) {
      host.count("tp_overflow");
      return false;
    }
    budget.hold(piece);
    return true;
  }

  private void keep(long seq, Piece piece) {
    if (seq >= next && !pieces.containsKey(seq) && admit(piece)) {
      pieces.put(seq, piece);
    }
  }

  private void keepParity(Segment segment) {
    if (segment.seq() + segment.block() > next
        && segment.block() <= ErasureCode.BLOCK
        && segment.index() < ErasureCode.MOST_PARITY
        && parityByBlock.size() < MOST_BLOCKS) {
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
              if (piece != null) {
                host.count("tp_recovered");
                keep(first + column, piece);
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
   * A later block shows that all of the earlier ones has been sent. The last has only time to go
   * by.
   */
  private void awaitGaps(long first) {
    long reorderNs = connection.service.gateway.reorderNs();
    if (first > Math.max(next, passed)) {
      passed = first;
      giveUpLater(reorderNs, first);
    }
    if (first > watched
        && connection.mode() == Gateway.Mode.QUASI_RELIABLE
        && pieces.ceilingKey(next) != null) {
      watched = first;
      giveUpLater(
          reorderNs
              + Nanos.SECOND
              + connection.service.pacer.segmentsNs(ErasureCode.BLOCK + ErasureCode.MOST_PARITY),
          first + ErasureCode.BLOCK);
    }
  }

  private void giveUpLater(long delayNs, long before) {
    host.schedule(
        delayNs,
        () -> {
          if (!connection.isOver()) {
            advance(Math.min(before, Math.max(passed, pieces.isEmpty() ? 0 : pieces.lastKey())));
            connection.review();
          }
        });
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
