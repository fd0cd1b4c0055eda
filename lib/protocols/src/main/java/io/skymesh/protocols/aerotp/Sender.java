package io.skymesh.protocols.aerotp;

import java.util.ArrayDeque;
import java.util.Deque;

/** The direction of a connection that this node sends. */
abstract class Sender {
  final Connection connection;
  final TransportHost host;
  final BufferBudget budget;

  /** The chunks that have no sequence number yet. */
  final Deque<Chunk> unsent = new ArrayDeque<>();

  long next;
  private boolean waiting;

  Sender(Connection connection, GatewayEndpoint endpoint) {
    this.connection = connection;
    host = endpoint.host;
    budget = new BufferBudget(endpoint.pool);
  }

  abstract boolean canSend();

  /** Sends one segment, and gives its length. */
  abstract int sendOne();

  abstract void onStatus(Segment status, StatusReport report);

  /** Whether all data so far has been sent and, in a reliable mode, acknowledged. */
  abstract boolean isDrained();

  /** Sends the end mark again, if it has been sent and no acknowledgement will follow. */
  void repeatEndMark() {}

  void add(Chunk chunk) {
    budget.hold(chunk);
    unsent.addLast(chunk);
    wake();
  }

  void discard() {
    unsent.clear();
    budget.releaseAll();
  }

  final void wake() {
    if (!waiting && canSend()) {
      waiting = true;
      connection.endpoint.pacer.await(this::takeTurn);
    }
  }

  final int sendData(long seq, int index, Chunk chunk) {
    return connection.emit(Segment.Kind.DATA, chunk.flags(), seq, index, 0, chunk.bytes());
  }

  private int takeTurn() {
    waiting = false;
    if (connection.isOver() || !canSend()) {
      return 0;
    }
    int bytes = sendOne();
    wake();
    connection.update();
    return bytes;
  }
}
