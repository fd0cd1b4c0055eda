package io.skymesh.runtime.host;

import java.util.Map;

/**
 * The locale that the user chose. Java cannot name a file beyond ASCII in the C locale, so the
 * {@code skymesh} script replaces that locale, and notes the user's own.
 */
public final class UserLocale {
  /** It is empty if the user had no {@code LC_ALL}, and else an equals sign and the value. */
  private static final String NOTE = "SKYMESH_USER_LC_ALL";

  private UserLocale() {}

  /** Undoes the script's change in the environment of one of the user's commands. */
  public static void restore(Map<String, String> environment) {
    String note = environment.remove(NOTE);
    if (note != null && note.isEmpty()) {
      environment.remove("LC_ALL");
    } else if (note != null) {
      environment.put("LC_ALL", note.substring(1));
    }
  }
}
