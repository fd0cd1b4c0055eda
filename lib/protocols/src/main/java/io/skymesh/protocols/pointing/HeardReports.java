package io.skymesh.protocols.pointing;

import io.skymesh.core.geo.Vec3;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest position report of each node that has been heard, in order of address. The values are
 * kept in arrays, because a dense run has millions of reports, which would burden the garbage
 * collector.
 */
final class HeardReports {
  private static final int VALUES = 9;

  private int[] addresses = new int[8];
  private long[] timesNs = new long[addresses.length];
  private double[] values = new double[VALUES * addresses.length];
  private int size;

  int size() {
    return size;
  }

  void put(PositionReport report) {
    int place = Arrays.binarySearch(addresses, 0, size, report.address());
    if (place < 0) {
      place = -place - 1;
      open(place);
      addresses[place] = report.address();
    } else if (report.timeNs() <= timesNs[place]) {
      return;
    }
    timesNs[place] = report.timeNs();
    int at = VALUES * place;
    values[at] = report.terminals();
    putVector(at + 1, report.up());
    values[at + 4] = report.altM();
    putVector(at + 5, report.drift());
    values[at + 8] = report.climbMps();
  }

  @Nullable PositionReport of(int address) {
    int place = Arrays.binarySearch(addresses, 0, size, address);
    return place < 0 ? null : get(place);
  }

  PositionReport get(int place) {
    int at = VALUES * place;
    return new PositionReport(
        addresses[place],
        (int) values[at],
        timesNs[place],
        vector(at + 1),
        (float) values[at + 4],
        vector(at + 5),
        (float) values[at + 8]);
  }

  void forgetBefore(long timeNs) {
    for (int place = size - 1; place >= 0; place--) {
      if (timesNs[place] < timeNs) {
        moveTail(place + 1, place);
      }
    }
  }

  private void open(int place) {
    if (size == addresses.length) {
      addresses = Arrays.copyOf(addresses, size + size / 2);
      timesNs = Arrays.copyOf(timesNs, addresses.length);
      values = Arrays.copyOf(values, VALUES * addresses.length);
    }
    moveTail(place, place + 1);
  }

  private void moveTail(int from, int to) {
    int count = size - from;
    System.arraycopy(addresses, from, addresses, to, count);
    System.arraycopy(timesNs, from, timesNs, to, count);
    System.arraycopy(values, VALUES * from, values, VALUES * to, VALUES * count);
    size = to + count;
  }

  private void putVector(int at, Vec3 vector) {
    values[at] = vector.x();
    values[at + 1] = vector.y();
    values[at + 2] = vector.z();
  }

  private Vec3 vector(int at) {
    return new Vec3(values[at], values[at + 1], values[at + 2]);
  }
}
