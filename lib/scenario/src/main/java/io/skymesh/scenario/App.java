package io.skymesh.scenario;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command to run on one node.
 *
 * @param name unique among the apps on its node, and safe to use in a file's name
 * @param command empty to run the image's own command
 * @param image null to run the command beside the node's daemon
 * @param required whether the run fails if the app does
 * @param hasStop whether the scenario gives the time at which the app is stopped
 */
public record App(
    String name,
    int node,
    List<String> command,
    @Nullable String image,
    long startNs,
    long stopNs,
    boolean required,
    boolean hasStop) {
  private static final Pattern IMAGE = Pattern.compile("[A-Za-z0-9][\\w.:/@-]{0,400}");

  /** Refuses the value of a command-line flag if it cannot be the name of an image. */
  public static void requireImage(String text) {
    if (!isImage(text)) {
      throw new BadInputException(notAnImage(text));
    }
  }

  public static String notAnImage(String text) {
    return Text.quote(text) + " is not the name of an image";
  }

  /** Whether a text can be the name of a container image, and cannot be mistaken for a flag. */
  public static boolean isImage(String text) {
    return IMAGE.matcher(text).matches();
  }
}
