package io.skymesh.protocols.aerotp;

import java.util.ArrayDeque;
import java.util.Deque;

/** The direction of a connection that this node sends. */
abstract class Outgoing {
  final Connection connection;
  final TransportHost host;
  final Budget budget;

  /** Pieces that have no sequence number yet. */
  final Deque<Piece> fresh = new ArrayDeque<>();

  long next;
  private boolean waiting;

  Outgoing(Connection connection, Service service) {
    this.connection = connection;
    host = service.host;
    budget = new Budget(service.pool);
  }

  abstract boolean canSend();

  /** Sends one segment, and gives its length. */
  abstract int sendOne();

  abstract void onReceipt(Segment status, Receipt receipt);

  /** Whether nothing is left to do for the data so far. */
  abstract boolean isSettled();

  void onProbe() {}

  void add(Piece piece) {
    budget.hold(piece);
    fresh.addLast(piece);
    wake();
  }

  void discard() {
    fresh.clear();
    budget.releaseAll();
  }

  final void wake() {
    if (!waiting && canSend()) {
      waiting = true;
      connection.service.pacer.await(this::takeTurn);
    }
  }

  final int sendData(long seq, int index, Piece piece) {
    return connection.emit(Segment.Kind.DATA, piece.flags(), seq, index, 0, piece.bytes());
  }

  private int takeTurn() {
    waiting = false;
    if (connection.isOver() || !canSend()) {
      return 0;
    }
    int bytes = sendOne();
    wake();
    connection.review();
    return bytes;
  }
}
