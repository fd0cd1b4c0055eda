package io.skymesh.report.packets;

import java.util.Arrays;

/** When a path joined the ends of one flow. It keeps only the changes. */
public final class PathHistory {
  private long[] changesNs = {};
  private int changes;
  private boolean atFirst;
  private long knownUntilNs = Long.MIN_VALUE;

  public void add(long timeNs, boolean exists) {
    if (knownUntilNs == Long.MIN_VALUE) {
      atFirst = exists;
    } else if (exists != after(changes)) {
      if (changes == changesNs.length) {
        changesNs = Arrays.copyOf(changesNs, 2 * changes + 2);
      }
      changesNs[changes++] = Math.max(timeNs, knownUntilNs + 1);
    }
    knownUntilNs = Math.max(knownUntilNs, timeNs);
  }

  /** Whether no later event can change the answer for a time. */
  public boolean isKnownAt(long timeNs) {
    return timeNs <= knownUntilNs;
  }

  public boolean existsAt(long timeNs) {
    int index = Arrays.binarySearch(changesNs, 0, changes, timeNs);
    return after(index >= 0 ? index + 1 : -index - 1);
  }

  private boolean after(int count) {
    return atFirst == (count % 2 == 0);
  }
}
