package io.skymesh.protocols.aerotp;

/** Bounds what one direction of a connection holds, and what all of a node's hold together. */
final class Budget {
  /** The most segments of one direction. */
  static final int WINDOW = 1024;

  /** So many it may hold whatever others do, so that none starves. */
  static final int MIN = 4;

  private static final long NODE_BYTES = 16 << 20;

  private final Pool pool;
  private int pieces;
  private long bytes;

  /** What a node's connections share. */
  static final class Pool {
    private long bytes;
  }

  Budget(Pool pool) {
    this.pool = pool;
  }

  int window() {
    return pool.bytes < NODE_BYTES ? WINDOW : MIN;
  }

  int pieces() {
    return pieces;
  }

  boolean hasRoom() {
    return pieces < window();
  }

  void hold(Piece piece) {
    add(1, piece.weight());
  }

  void release(Piece piece) {
    add(-1, -piece.weight());
  }

  void releaseAll() {
    add(-pieces, -bytes);
  }

  private void add(int count, long weight) {
    pieces += count;
    bytes += weight;
    pool.bytes += weight;
  }
}
