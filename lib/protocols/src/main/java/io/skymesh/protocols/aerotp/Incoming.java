package io.skymesh.protocols.aerotp;

import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/** The direction of a connection that this node receives. */
abstract class Incoming {
  final Connection connection;
  final TransportHost host;
  final Budget budget;

  /** Those that have come in order, until the application has had them. */
  final Deque<Piece> unwritten = new ArrayDeque<>();

  /** The first sequence number that has not come in order. */
  long next;

  boolean finished;
  private boolean ended;
  private int echoUs;
  private long echoSentNs = Long.MIN_VALUE;
  private long echoNs = Nanos.NEVER;

  Incoming(Connection connection, Service service) {
    this.connection = connection;
    host = service.host;
    budget = new Budget(service.pool);
  }

  /** Takes data or parity, whole or not. */
  abstract void onSegment(Segment segment);

  abstract void sendStatus();

  /** The application has had one more piece. */
  void onPassed() {}

  final void noteTime(Segment segment) {
    long sentNs = Segment.timeNs(segment.timeUs(), host.nowNs());
    if (sentNs + Nanos.MICROSECOND > echoSentNs) {
      echoSentNs = sentNs;
      echoUs = segment.timeUs();
      echoNs = host.nowNs();
    }
  }

  final void report(int loss, int damaged, int span, BitSet missing) {
    int delayUs = echoNs == Nanos.NEVER ? -1 : Segment.clockUs(host.nowNs() - echoNs);
    Receipt receipt =
        new Receipt(
            unwritten.size(), budget.window(), echoUs, delayUs, loss, damaged, span, missing);
    host.count("tp_status");
    connection.emit(Segment.Kind.STATUS, 0, next, 0, 0, receipt.bytes());
  }

  /** Passes on the next piece, which the budget already holds. */
  final void hand(Piece piece) {
    if (ended) {
      budget.release(piece);
      return;
    }
    ended = piece.isLast();
    unwritten.addLast(piece);
    if (piece.hasData()) {
      connection.application().write(piece.bytes());
    }
  }

  final void onWritten() {
    settle();
    connection.service.onWritten(pass().bytes().length);
  }

  /** Passes the marks that no data is ahead of. */
  final void settle() {
    while (!unwritten.isEmpty() && !unwritten.getFirst().hasData()) {
      if (unwritten.getFirst().isLast()) {
        if (!connection.mayFinish()) {
          return;
        }
        finished = true;
        connection.application().onFinished();
      }
      pass();
    }
  }

  void discard() {
    unwritten.clear();
    budget.releaseAll();
  }

  private Piece pass() {
    Piece piece = unwritten.removeFirst();
    budget.release(piece);
    onPassed();
    return piece;
  }
}
