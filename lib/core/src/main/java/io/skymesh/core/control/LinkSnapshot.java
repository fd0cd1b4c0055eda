package io.skymesh.core.control;

/**
 * What a shard sees of the radios that carry data, for maps.
 *
 * @param links those of its nodes, each a {@link #link}
 * @param loads since its last survey: a link, its data frames, their bytes, how many of its frames
 *     were lost, the next link...
 */
public record LinkSnapshot(long timeNs, long[] links, long[] loads, ChannelStats.Frames frames) {
  public static final int LOAD_STRIDE = 4;

  /** How a link stands. */
  public enum State {
    UP,
    /** The first end points at the second, or is heard by it, and not the other way. */
    ONE_WAY,
    /** Both point, but they are slewing, acquiring or blocked. */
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
