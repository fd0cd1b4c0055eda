package io.skymesh.protocols.aerotp;

/**
 * Limits the data that one direction of a connection buffers, and the data that all of a node's
 * connections buffer together.
 */
final class BufferBudget {
  /** The most segments of one direction. */
  static final int WINDOW = 1024;

  /** A direction may always buffer this many segments, so that no connection starves. */
  static final int MIN = 4;

  private static final long NODE_BYTES = 16 << 20;

  private final Pool pool;
  private int chunks;
  private long bytes;

  /** The bytes that all of a node's connections have buffered. */
  static final class Pool {
    private long bytes;
  }

  BufferBudget(Pool pool) {
    this.pool = pool;
  }

  int window() {
    return pool.bytes < NODE_BYTES ? WINDOW : MIN;
  }

  int chunks() {
    return chunks;
  }

  boolean hasRoom() {
    return chunks < window();
  }

  void hold(Chunk chunk) {
    add(1, chunk.weight());
  }

  void release(Chunk chunk) {
    add(-1, -chunk.weight());
  }

  void releaseAll() {
    add(-chunks, -bytes);
  }

  private void add(int count, long weight) {
    chunks += count;
    bytes += weight;
    pool.bytes += weight;
  }
}
