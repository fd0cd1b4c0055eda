package io.skymesh.channel.model.directional;

import io.skymesh.core.time.Nanos;

/** Two terminals that are commanded at each other, and how far they are from carrying frames. */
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
  boolean current() {
    return a.beam == this;
  }
}
