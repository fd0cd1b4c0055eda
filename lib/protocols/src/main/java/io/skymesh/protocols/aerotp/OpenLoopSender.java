package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The sender of the modes that never retransmit. In the quasi-reliable mode, parity segments follow
 * each block.
 */
final class OpenLoopSender extends Sender {
  /** A block that is not full is closed when no more data has come for this long. */
  private static final long FLUSH_NS = 20 * Nanos.MILLISECOND;

  private static final long POLL_NS = 100 * Nanos.MILLISECOND;
  private static final int FIN_COPIES = 4;
  private static final double MIN_LOSS = 0.002;

  private final List<byte[]> block = new ArrayList<>();
  private final Deque<Parity> parity = new ArrayDeque<>();
  private double loss = 0.05;
  private boolean finSent;

  /** True while the far application is behind with its reading. */
  private boolean paused;

  private boolean polling;

  private record Parity(long first, int columns, int row, byte[] symbol) {}

  OpenLoopSender(Connection connection, GatewayEndpoint endpoint) {
    super(connection, endpoint);
  }

  @Override
  boolean canSend() {
    return !paused && (!parity.isEmpty() || !unsent.isEmpty());
  }

  @Override
  boolean isDrained() {
    return parity.isEmpty() && unsent.isEmpty() && block.isEmpty();
  }

  @Override
  int sendOne() {
    if (!block.isEmpty() && unsent.getFirst().isLast()) {
      endBlock();
    }
    Parity check = parity.pollFirst();
    if (check != null) {
      host.count("tp_parity");
      return connection.emit(
          Segment.Kind.PARITY, 0, check.first(), check.row(), check.columns(), check.symbol());
    }
    Chunk chunk = unsent.removeFirst();
    budget.release(chunk);
    int bytes = sendData(next++, block.size(), chunk);
    if (chunk.isLast()) {
      finSent = true;
      for (int copy = 1; copy < FIN_COPIES; copy++) {
        host.schedule(copy * FLUSH_NS, this::repeatEndMark);
      }
    } else if (connection.mode() == Gateway.Mode.QUASI_RELIABLE) {
      addToBlock(chunk);
    }
    return bytes;
  }

  @Override
  void repeatEndMark() {
    if (finSent) {
      sendData(next - 1, 0, Chunk.FIN);
    }
  }

  @Override
  void onStatus(Segment status, StatusReport report) {
    loss = Math.max((double) report.loss() / StatusReport.ALL_LOST, MIN_LOSS);
    paused = report.unwritten() >= report.room() / 2;
    poll();
    wake();
  }

  private void poll() {
    if (paused && !polling && !connection.isOver()) {
      polling = true;
      host.schedule(
          POLL_NS,
          () -> {
            polling = false;
            connection.probe();
            poll();
          });
    }
  }

  @Override
  void discard() {
    super.discard();
    block.clear();
    parity.clear();
  }

  private void addToBlock(Chunk chunk) {
    block.add(chunk.symbol());
    long sentUpTo = next;
    if (block.size() == ErasureCode.BLOCK) {
      endBlock();
    } else if (unsent.isEmpty()) {
      host.schedule(
          FLUSH_NS,
          () -> {
            if (next == sentUpTo && unsent.isEmpty() && !block.isEmpty()) {
              endBlock();
              wake();
            }
          });
    }
  }

  private void endBlock() {
    int strength = connection.endpoint.gateway.strength();
    int rows =
        strength == Gateway.ADAPTIVE
            ? ErasureCode.strengthFor(block.size(), loss)
            : Math.ceilDiv(strength * block.size(), ErasureCode.BLOCK);
    for (int row = 0; row < rows; row++) {
      parity.addLast(
          new Parity(next - block.size(), block.size(), row, ErasureCode.parity(block, row)));
    }
    block.clear();
  }
}
