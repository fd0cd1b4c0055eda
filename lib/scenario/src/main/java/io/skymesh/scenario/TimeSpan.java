package io.skymesh.scenario;

/** A span of scenario time. It is empty unless it ends after it starts. */
public record TimeSpan(long startNs, long endNs) {
  public long lengthNs() {
    return endNs - startNs;
  }
}
