package io.skymesh.runtime.docker;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.regex.Pattern;

/** The prefix that an image's name gets for a push. It is a registry's host, a path, or both. */
public record RegistryPrefix(String text) {
  private static final String LABEL = "[A-Za-z0-9]+(-+[A-Za-z0-9]+)*";

  /**
   * The first part is a host only if it has a dot or a colon. Otherwise it must be a valid part of
   * a path.
   */
  private static final String HOST =
      "(?=[^/]*[.:])(\\[[0-9A-Fa-f:]+]|" + LABEL + "(\\." + LABEL + ")*)(:\\d{1,5})?";

  private static final String PATH_PART = "[a-z0-9]+(([._]|__|-+)[a-z0-9]+)*";
  private static final Pattern FORM =
      Pattern.compile("(" + HOST + "|" + PATH_PART + ")(/" + PATH_PART + ")*");

  /** A full name has at most 255 characters, which must leave room for the image's own name. */
  private static final int MAX_LENGTH = 255 - "/skymesh-server".length();

  /** Checks a prefix now, because Docker would reject a bad one only after the build. */
  public static RegistryPrefix parse(String given) {
    String text = given.endsWith("/") ? given.substring(0, given.length() - 1) : given;
    if (text.length() > MAX_LENGTH || !FORM.matcher(text).matches()) {
      throw new BadInputException(
          "--push takes a registry and a path in lower case, such as registry.example.com/team,"
              + " with no scheme or tag, not "
              + Text.quote(given));
    }
    return new RegistryPrefix(text);
  }

  String qualify(String image) {
    return text + "/" + image;
  }
}
