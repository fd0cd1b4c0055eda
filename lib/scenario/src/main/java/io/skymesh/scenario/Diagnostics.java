package io.skymesh.scenario;

import java.util.List;

/**
 * What a scenario says that is allowed, but likely not meant.
 *
 * @param remarks the warnings about anything but keys that have no effect
 * @param inRealTime a key that is unused here is unused in every runtime
 */
public record Diagnostics(List<String> remarks, KeyUsage inRealTime, KeyUsage inVirtualTime) {
  public static final Diagnostics NONE = new Diagnostics(List.of(), KeyUsage.NONE, KeyUsage.NONE);
}
