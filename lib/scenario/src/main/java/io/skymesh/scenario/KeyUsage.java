package io.skymesh.scenario;

import java.util.List;

/**
 * Which of the keys that a scenario gives have an effect, and which have none. Keys are dotted
 * paths.
 */
public record KeyUsage(List<String> used, List<Unused> unused) {
  public static final KeyUsage NONE = new KeyUsage(List.of(), List.of());

  /**
   * A key or a whole section that has no effect.
   *
   * @param keys the key itself, or those in the section
   */
  public record Unused(String path, String warning, List<String> keys) {}

  public List<String> warnings() {
    return unused.stream().map(Unused::warning).toList();
  }
}
