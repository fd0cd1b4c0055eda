package io.skymesh.scenario;

/** A span of scenario time. It is empty unless it ends after it starts. */
public record TimeSpan(long startNs, long endNs) {
  public long lengthNs() {
    return endNs - startNs;
  }

  public boolean contains(long timeNs) {
    return timeNs >= startNs && timeNs < endNs;
  }

  /** The part that lies within another span. */
  public TimeSpan within(TimeSpan other) {
    return new TimeSpan(Math.max(startNs, other.startNs), Math.min(endNs, other.endNs));
  }
}
