package io.skymesh.channel.model.log;

import io.skymesh.core.air.Frame;
import io.skymesh.core.control.LinkSnapshot;
import java.util.Arrays;

/** Counts the data frames of each link between two snapshots for the map. */
public final class LinkLoads {
  private static final long[] NONE = {};

  /**
   * For each sender, the entries of {@link LinkSnapshot#loads} for the few neighbours that it sends
   * to.
   */
  private final long[][] bySender;

  LinkLoads(int nodes) {
    bySender = new long[nodes][];
    Arrays.fill(bySender, NONE);
  }

  void sent(Frame frame) {
    int offset = offsetOf(frame);
    bySender[frame.from()][offset + 1]++;
    bySender[frame.from()][offset + 2] += frame.bytes().length;
  }

  /** A frame that never went on the air is one of the link's frames too. */
  void lost(Frame frame, boolean sent) {
    int offset = offsetOf(frame);
    bySender[frame.from()][offset + 1] += sent ? 0 : 1;
    bySender[frame.from()][offset + 3]++;
  }

  /** Returns the counts and resets them. */
  public long[] take() {
    long[] all = Arrays.stream(bySender).flatMapToLong(Arrays::stream).toArray();
    Arrays.fill(bySender, NONE);
    return all;
  }

  private int offsetOf(Frame frame) {
    long link = LinkSnapshot.link(frame.from(), frame.to(), LinkSnapshot.State.UP);
    long[] own = bySender[frame.from()];
    for (int offset = 0; offset < own.length; offset += LinkSnapshot.LOAD_STRIDE) {
      if (own[offset] == link) {
        return offset;
      }
    }
    bySender[frame.from()] = Arrays.copyOf(own, own.length + LinkSnapshot.LOAD_STRIDE);
    bySender[frame.from()][own.length] = link;
    return own.length;
  }
}
