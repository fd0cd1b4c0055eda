package io.skymesh.protocols.aerotp;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Sends in the modes that never retransmit. In the quasi-reliable one, parity follows each block.
 */
final class OpenLoop extends Outgoing {
  /** A block that is not full is ended when nothing more has come for so long. */
  private static final long FLUSH_NS = 20 * Nanos.MILLISECOND;

  private static final long POLL_NS = 100 * Nanos.MILLISECOND;
  private static final int FIN_COPIES = 4;
  private static final double MIN_LOSS = 0.002;

  private final List<byte[]> block = new ArrayList<>();
  private final Deque<Parity> parity = new ArrayDeque<>();
  private double loss = 0.05;
  private boolean finSent;

  /** While the far application is behind with its reading. */
  private boolean paused;

  private boolean polling;

  private record Parity(long first, int columns, int row, byte[] symbol) {}

  OpenLoop(Connection connection, Service service) {
    super(connection, service);
  }

  @Override
  boolean canSend() {
    return !paused && (!parity.isEmpty() || !fresh.isEmpty());
  }

  @Override
  boolean isSettled() {
    return parity.isEmpty() && fresh.isEmpty() && block.isEmpty();
  }

  @Override
  int sendOne() {
    if (!block.isEmpty() && fresh.getFirst().isLast()) {
      endBlock();
    }
    Parity check = parity.pollFirst();
    if (check != null) {
      host.count("tp_parity");
      return connection.emit(
          Segment.Kind.PARITY, 0, check.first(), check.row(), check.columns(), check.symbol());
    }
    Piece piece = fresh.removeFirst();
    budget.release(piece);
    int bytes = sendData(next++, block.size(), piece);
    if (piece.isLast()) {
      finSent = true;
      for (int copy = 1; copy < FIN_COPIES; copy++) {
        host.schedule(copy * FLUSH_NS, this::onProbe);
      }
    } else if (connection.mode() == Gateway.Mode.QUASI_RELIABLE) {
      cover(piece);
    }
    return bytes;
  }

  /** A peer that still asks has not seen the end. */
  @Override
  void onProbe() {
    if (finSent) {
      sendData(next - 1, 0, Piece.FIN);
    }
  }

  @Override
  void onReceipt(Segment status, Receipt receipt) {
    loss = Math.max((double) receipt.loss() / Receipt.ALL_LOST, MIN_LOSS);
    paused = receipt.unwritten() >= receipt.room() / 2;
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

  private void cover(Piece piece) {
    block.add(piece.symbol());
    long sentUpTo = next;
    if (block.size() == ErasureCode.BLOCK) {
      endBlock();
    } else if (fresh.isEmpty()) {
      host.schedule(
          FLUSH_NS,
          () -> {
            if (next == sentUpTo && fresh.isEmpty() && !block.isEmpty()) {
              endBlock();
              wake();
            }
          });
    }
  }

  private void endBlock() {
    int strength = connection.service.gateway.strength();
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
