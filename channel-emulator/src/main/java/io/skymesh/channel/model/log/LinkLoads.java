package io.skymesh.channel.model.log;

import io.skymesh.core.air.Frame;
import io.skymesh.core.control.LinkSnapshot;
import java.util.Arrays;

/** Counts the data frames of each link between two surveys. */
public final class LinkLoads {
  private static final long[] NONE = {};

  /**
   * By sender, for each of its few addressees: that, and then the counts of {@link
   * LinkSnapshot#loads}.
   */
  private final long[][] bySender;

  LinkLoads(int nodes) {
    bySender = new long[nodes][];
    Arrays.fill(bySender, NONE);
  }

  void sent(Frame frame) {
    int at = place(frame);
    bySender[frame.from()][at + 1]++;
    bySender[frame.from()][at + 2] += frame.bytes().length;
  }

  /** A frame that never went on the air is one of the link's frames too. */
  void lost(Frame frame, boolean sent) {
    int at = place(frame);
    bySender[frame.from()][at + 1] += sent ? 0 : 1;
    bySender[frame.from()][at + 3]++;
  }

  /** Gives the counts, and starts again. */
  public long[] take() {
    long[] all = Arrays.stream(bySender).flatMapToLong(Arrays::stream).toArray();
    Arrays.fill(bySender, NONE);
    return all;
  }

  private int place(Frame frame) {
    long link = LinkSnapshot.link(frame.from(), frame.to(), LinkSnapshot.State.UP);
    long[] own = bySender[frame.from()];
    for (int at = 0; at < own.length; at += LinkSnapshot.LOAD_STRIDE) {
      if (own[at] == link) {
        return at;
      }
    }
    bySender[frame.from()] = Arrays.copyOf(own, own.length + LinkSnapshot.LOAD_STRIDE);
    bySender[frame.from()][own.length] = link;
    return own.length;
  }
}
