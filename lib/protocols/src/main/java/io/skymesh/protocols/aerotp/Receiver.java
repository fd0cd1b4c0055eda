package io.skymesh.protocols.aerotp;

import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/** The direction of a connection that this node receives. */
abstract class Receiver {
  final Connection connection;
  final TransportHost host;
  final BufferBudget budget;

  /** The chunks that have arrived in order, and that the application has not yet written. */
  final Deque<Chunk> unwritten = new ArrayDeque<>();

  /** The first sequence number that has not come in order. */
  long next;

  boolean finished;
  private boolean ended;
  private int echoUs;
  private long echoSentNs = Long.MIN_VALUE;
  private long echoNs = Nanos.NEVER;

  Receiver(Connection connection, GatewayEndpoint endpoint) {
    this.connection = connection;
    host = endpoint.host;
    budget = new BufferBudget(endpoint.pool);
  }

  /** Takes a data or parity segment, whose payload may be damaged. */
  abstract void onSegment(Segment segment);

  abstract void sendStatus();

  /** Called when the application has consumed one more chunk. */
  void onConsumed() {}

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
    StatusReport report =
        new StatusReport(
            unwritten.size(), budget.window(), echoUs, delayUs, loss, damaged, span, missing);
    host.count("tp_status");
    connection.emit(Segment.Kind.STATUS, 0, next, 0, 0, report.bytes());
  }

  /** Delivers the next chunk to the application. The budget must already count the chunk. */
  final void deliver(Chunk chunk) {
    if (ended) {
      budget.release(chunk);
      return;
    }
    ended = chunk.isLast();
    unwritten.addLast(chunk);
    if (chunk.hasData()) {
      connection.application().write(chunk.bytes());
    }
  }

  final void onWritten() {
    consumeMarks();
    connection.endpoint.onWritten(consume().bytes().length);
  }

  /** Consumes the chunks without data, such as the end mark, that are at the head of the queue. */
  final void consumeMarks() {
    while (!unwritten.isEmpty() && !unwritten.getFirst().hasData()) {
      if (unwritten.getFirst().isLast()) {
        if (!connection.mayFinish()) {
          return;
        }
        finished = true;
        connection.endpoint.onStreamEnded();
        connection.application().onFinished();
      }
      consume();
    }
  }

  void discard() {
    unwritten.clear();
    budget.releaseAll();
  }

  private Chunk consume() {
    Chunk chunk = unwritten.removeFirst();
    budget.release(chunk);
    onConsumed();
    return chunk;
  }
}
