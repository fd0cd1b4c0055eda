package io.skymesh.node.model.group;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Recognises the packets that a node has had before, by their source and number. This is the
 * identification-based duplicate packet detection of RFC 6621. Its memory does not grow with time.
 */
final class DuplicateDetector {
  /** A packet that this many later ones of its source have overtaken counts as a duplicate. */
  static final int WINDOW = 4_096;

  /** A number that is further behind than this comes from a daemon that has restarted. */
  static final int MAX_AGE = 1 << 20;

  private final Map<Integer, Window> bySource = new HashMap<>();

  private static final class Window {
    final BitSet seen = new BitSet();
    final int first;
    int newest;

    Window(int first) {
      this.first = first;
      newest = first;
    }

    /** Counting from the first number keeps the set small for a source that sends little. */
    int bit(int number) {
      return (number - first) & (WINDOW - 1);
    }
  }

  /** Notes a packet, and returns whether it is new. Numbers may wrap. */
  boolean add(int source, int number) {
    Window window = bySource.get(source);
    if (window == null || number - window.newest >= WINDOW || number - window.newest < -MAX_AGE) {
      window = new Window(number);
      bySource.put(source, window);
    }
    while (number - window.newest > 0) {
      window.seen.clear(window.bit(++window.newest));
    }
    if (window.newest - number >= WINDOW || window.seen.get(window.bit(number))) {
      return false;
    }
    window.seen.set(window.bit(number));
    return true;
  }
}
