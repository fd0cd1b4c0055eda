package io.skymesh.scenario;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command to run on one node.
 *
 * @param name tells it from the others on that node; fit for a file's name
 * @param command empty for its image's own
 * @param image null to run it where the node's daemon is
 */
public record App(
    String name,
    int node,
    List<String> command,
    @Nullable String image,
    long startNs,
    long stopNs) {
  private static final Pattern IMAGE = Pattern.compile("[A-Za-z0-9][\\w.:/@-]{0,400}");

  /** Refuses a flag's value that could not name an image. */
  public static void requireImage(String text) {
    if (!isImage(text)) {
      throw new BadInputException(notAnImage(text));
    }
  }

  static String notAnImage(String text) {
    return Text.quote(text) + " is not the name of an image";
  }

  /** Whether a text could name a container image, and not be taken for a flag. */
  static boolean isImage(String text) {
    return IMAGE.matcher(text).matches();
  }
}
