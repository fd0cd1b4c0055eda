package io.skymesh.protocols.pointing;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest position report of each node that has been heard. A new report is only appended to a
 * list, and is sorted in when the node next plans, which another thread may do.
 */
final class HeardReports {
  private static final HeardReport[] NONE = {};

  /** The list is sorted in once it is this much longer than twice the table. */
  private static final int SPARE_PLACES = 64;

  /** In order of address. The array is never changed. */
  private HeardReport[] table = NONE;

  /** In order of arrival. A place that has been filled is never changed. */
  private HeardReport[] arrived = NONE;

  private int arrivals;

  /** What had been heard at one moment. Any thread may use it. */
  static final class Snapshot {
    private final HeardReport[] table;
    private final HeardReport[] arrived;
    private final int arrivals;

    private Snapshot(HeardReports heard) {
      table = heard.table;
      arrived = heard.arrived;
      arrivals = heard.arrivals;
    }

    /** The latest report of each node in order of address, except those made before a time. */
    HeardReport[] latestSince(long timeNs) {
      long[] order = new long[arrivals];
      for (int i = 0; i < arrivals; i++) {
        order[i] = (long) arrived[i].address << Integer.SIZE | i;
      }
      Arrays.sort(order);
      HeardReport[] merged = new HeardReport[table.length + arrivals];
      int size = 0;
      int old = 0;
      int fresh = 0;
      while (old < table.length || fresh < arrivals) {
        boolean takeOld =
            fresh == arrivals
                || (old < table.length && table[old].address <= order[fresh] >> Integer.SIZE);
        HeardReport next = takeOld ? table[old++] : arrived[(int) order[fresh++]];
        if (next.timeNs < timeNs) {
          continue;
        }
        if (size == 0 || merged[size - 1].address != next.address) {
          merged[size++] = next;
        } else if (next.timeNs > merged[size - 1].timeNs) {
          merged[size - 1] = next;
        }
      }
      return Arrays.copyOf(merged, size);
    }
  }

  void put(HeardReport report) {
    if (arrivals == arrived.length) {
      if (arrivals >= 2 * table.length + SPARE_PLACES) {
        replace(snapshot().latestSince(Long.MIN_VALUE));
      }
      arrived = Arrays.copyOf(arrived, Math.max(2 * arrivals, table.length + 8));
    }
    arrived[arrivals++] = report;
  }

  @Nullable HeardReport of(int address) {
    HeardReport latest = find(table, address);
    for (int i = 0; i < arrivals; i++) {
      if (arrived[i].address == address && (latest == null || arrived[i].timeNs > latest.timeNs)) {
        latest = arrived[i];
      }
    }
    return latest;
  }

  /** Searches reports that are in order of address. */
  static @Nullable HeardReport find(HeardReport[] reports, int address) {
    int low = 0;
    int high = reports.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (reports[middle].address < address) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < reports.length && reports[low].address == address ? reports[low] : null;
  }

  Snapshot snapshot() {
    return new Snapshot(this);
  }

  /** Whether nothing has changed since a snapshot. */
  @SuppressWarnings("ReferenceEquality")
  boolean isStill(Snapshot snapshot) {
    return snapshot.table == table && snapshot.arrived == arrived && snapshot.arrivals == arrivals;
  }

  /** Keeps only the given reports, which are in order of address. */
  void replace(HeardReport[] reports) {
    table = reports;
    arrived = NONE;
    arrivals = 0;
  }
}
