package io.skymesh.channel.model.directional;

import io.skymesh.core.time.Nanos;

/** Two terminals that are commanded to point at each other, and their progress towards a lock. */
public final class Beam {
  final Terminal a;
  final Terminal b;

  /** When slewing and acquisition are over; {@link Nanos#NEVER} while the path is blocked. */
  public long readyNs = Nanos.NEVER;

  public boolean locked;

  Beam(Terminal a, Terminal b) {
    this.a = a;
    this.b = b;
  }

  /** False once either end has turned away. */
  @SuppressWarnings("ReferenceEquality")
  boolean isCurrent() {
    return a.beam == this;
  }
}
