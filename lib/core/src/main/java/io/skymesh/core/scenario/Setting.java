package io.skymesh.core.scenario;

/**
 * A setting of a routing protocol whose value is a whole number. The default and the limits are
 * written as a user would write them.
 *
 * @param fallback the default
 * @param least the minimum
 * @param most the maximum
 */
public record Setting(String name, Kind kind, String fallback, String least, String most) {
  /** Routers read a time in nanoseconds, and a flag as 1 or 0. */
  public enum Kind {
    TIME,
    COUNT,
    FLAG
  }

  public static Setting time(String name, String fallback, String least, String most) {
    return new Setting(name, Kind.TIME, fallback, least, most);
  }

  public static Setting count(String name, long fallback, long least, long most) {
    return new Setting(
        name, Kind.COUNT, Long.toString(fallback), Long.toString(least), Long.toString(most));
  }

  public static Setting flag(String name, boolean fallback) {
    return new Setting(name, Kind.FLAG, Boolean.toString(fallback), "false", "true");
  }
}
