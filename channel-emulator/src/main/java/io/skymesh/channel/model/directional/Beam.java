package io.skymesh.channel.model.directional;

import io.skymesh.core.time.Nanos;

/** Two terminals that are commanded to point at each other, and their progress towards a lock. */
public final class Beam {
  final Terminal a;
  final Terminal b;

  /** When slewing and acquisition are over; {@link Nanos#NEVER} while the path is blocked. */
  public long readyNs = Nanos.NEVER;

  public boolean locked;

  /** The path is certain to be clear from the first of these times until just before the second. */
  long certainFromNs;

  long certainUntilNs = Long.MIN_VALUE;

  /** Whether the last tick had no need to check this beam, and nothing has checked it since. */
  boolean skippedTick;

  Beam(Terminal a, Terminal b) {
    this.a = a;
    this.b = b;
  }

  /** False once either end has turned away. */
  @SuppressWarnings("ReferenceEquality")
  boolean isCurrent() {
    return a.beam == this;
  }

  boolean isCertainAt(long timeNs) {
    return timeNs >= certainFromNs && timeNs < certainUntilNs;
  }

  void forgetCertainty() {
    certainUntilNs = Long.MIN_VALUE;
  }
}
