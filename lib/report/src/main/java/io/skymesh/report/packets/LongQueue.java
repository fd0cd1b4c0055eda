package io.skymesh.report.packets;

import java.util.Arrays;
import java.util.stream.LongStream;

/** A first-in, first-out queue of times. It can get long, so it does not box them. */
final class LongQueue {
  private long[] values = {};
  private int head;
  private int tail;

  void add(long value) {
    if (tail == values.length) {
      values = Arrays.copyOfRange(values, head, head + 2 * (tail - head) + 4);
      tail -= head;
      head = 0;
    }
    values[tail++] = value;
  }

  boolean isEmpty() {
    return head == tail;
  }

  long first() {
    return values[head];
  }

  long removeFirst() {
    long value = values[head++];
    if (head == tail) {
      head = 0;
      tail = 0;
    }
    return value;
  }

  LongStream stream() {
    return Arrays.stream(values, head, tail);
  }
}
