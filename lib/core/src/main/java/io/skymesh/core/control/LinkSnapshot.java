package io.skymesh.core.control;

/**
 * What a shard sees of the radios that carry data, for maps.
 *
 * @param links the links of the shard's nodes, each encoded by {@link #link}
 * @param crowded whether an omni radio had too many links, so that none of those is listed
 * @param loads four values for each link that was used since the last snapshot: the link, its data
 *     frames, their bytes, and its lost frames
 */
public record LinkSnapshot(
    long timeNs, long[] links, boolean crowded, long[] loads, ChannelStats.Frames frames) {
  public static final int LOAD_STRIDE = 4;

  /** The state of a link. */
  public enum State {
    UP,
    /** The first end points at the second or is heard by it, but the reverse is not true. */
    ONE_WAY,
    /**
     * Both ends point at each other, but they are still slewing or acquiring, or the path is
     * blocked.
     */
    UNLOCKED
  }

  public static long link(int a, int b, State state) {
    return (long) state.ordinal() << 32 | (long) a << 16 | b;
  }

  public static int first(long link) {
    return (int) (link >> 16) & 0xffff;
  }

  public static int second(long link) {
    return (int) link & 0xffff;
  }

  public static int state(long link) {
    return (int) (link >> 32);
  }
}
