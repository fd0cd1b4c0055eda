package io.skymesh.controller.live.time;

import io.skymesh.core.time.Nanos;

/** Computes how late a frame may get before elastic time is held for it. */
final class FrameTolerance {
  static final long MIN_NS = 2 * Nanos.MICROSECOND;
  private static final long MAX_NS = 2 * Nanos.MILLISECOND;

  /** The host may add this share of the modelled mean delay. */
  private static final double SHARE = 0.07;

  /**
   * On short hops and on shared air, the lateness of several frames adds up in one packet's delay.
   * The tolerance therefore falls by this multiple of the delay that the host has added beyond its
   * share.
   */
  private static final double GAIN = 4;

  private FrameTolerance() {}

  /**
   * Returns the tolerance, given the mean delays of the packets that have been delivered so far.
   */
  static long ofNs(double modelledDelayNs, double addedDelayNs) {
    double shareNs = SHARE * modelledDelayNs;
    double excessNs = Math.max(addedDelayNs - shareNs, 0);
    return Math.clamp(Math.round(shareNs - GAIN * excessNs), MIN_NS, MAX_NS);
  }
}
