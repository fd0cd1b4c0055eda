package io.skymesh.core.scenario;

import java.util.Locale;

/** How nodes get their frames to the channel emulator. */
public enum Transport {
  MULTICAST,
  UNICAST,
  /** Multicast if a probe gets through, and unicast otherwise. */
  AUTO;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
