package io.skymesh.report.packets;

/**
 * What the roles' counters say of the packets that nobody saw end. If they explain fewer than there
 * are, the others count as in flight. No role knows which packet was of which kind, so the host's
 * drops go to the flows with the lowest ids.
 *
 * @param hostDrops how many of the packets the host lost
 * @param diedOut how many of them were floods of which the model lost every copy
 */
public record Losses(long hostDrops, long diedOut) {
  public static final Losses NONE = new Losses(0, 0);

  /** The part of these losses that goes to the next so many packets. */
  public Losses take(long packets) {
    long host = Math.clamp(packets, 0, Math.max(hostDrops, 0));
    return new Losses(host, Math.clamp(packets - host, 0, Math.max(diedOut, 0)));
  }

  public Losses minus(Losses taken) {
    return new Losses(hostDrops - taken.hostDrops, diedOut - taken.diedOut);
  }
}
