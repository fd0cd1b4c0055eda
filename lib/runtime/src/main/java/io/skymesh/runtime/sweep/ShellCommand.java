package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import java.nio.charset.StandardCharsets;

/** Writes the words of a command so that a shell reads the same words from them. */
final class ShellCommand {
  private ShellCommand() {}

  static String quote(String word) {
    if (word.matches("[\\w@%+:,./-][\\w@%+=:,./-]*")) {
      return word;
    }
    if (Text.printable(word).equals(word)) {
      return "'" + word.replace("'", "'\\''") + "'";
    }
    // A page cannot show a control character, so the word is written with escapes.
    StringBuilder escaped = new StringBuilder("$'");
    for (byte b : word.getBytes(StandardCharsets.UTF_8)) {
      boolean plain = b >= ' ' && b <= '~' && b != '\'' && b != '\\';
      escaped.append(plain ? Character.toString(b) : Text.format("\\%03o", b & 0xff));
    }
    return escaped.append('\'').toString();
  }
}
