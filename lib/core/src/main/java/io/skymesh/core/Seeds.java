package io.skymesh.core;

import java.util.Random;

/**
 * Derives random numbers from the scenario's seed and from names, such as a node's id. A draw never
 * depends on how many draws others have made, so adding a node changes no other node's numbers.
 */
public final class Seeds {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private Seeds() {}

  /** A hash of the seed and some names, from which draws are made. */
  public static long key(long seed, String... names) {
    long key = mix(seed, 0);
    for (String name : names) {
      for (int i = 0; i < name.length(); i++) {
        key = mix(key, name.charAt(i));
      }
      key = mix(key, -1);
    }
    return key;
  }

  /** Folds a value into a key, with the constants of SplitMix64's finaliser. */
  public static long mix(long key, long value) {
    long z = key + (value + 1) * GOLDEN_RATIO;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Turns a key into a uniform draw from [0, 1). */
  public static double uniform(long key) {
    return (key >>> 11) * 0x1.0p-53;
  }

  /**
   * A random generator that depends on the seed and the names alone. The algorithm of {@link
   * Random} is the same in every JDK.
   */
  public static Random stream(long seed, String... names) {
    return new Random(key(seed, names));
  }
}
