package io.skymesh.core.control;

import io.skymesh.core.BadInputException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The secret that guards a run's API and control connections. An empty token guards nothing. */
public record Token(String text) {
  /** The environment variable from which every role and command reads the token. */
  public static final String VARIABLE = "SKYMESH_TOKEN";

  /** The HTTP header that carries the key of a run's owner. */
  public static final String OWNER_HEADER = "Skymesh-Owner";

  public static final Token NONE = new Token("");

  public static Token fromEnvironment() {
    String text = Objects.requireNonNullElse(System.getenv(VARIABLE), "").strip();
    if (!text.matches("[!-~]{0,1024}")) {
      throw new BadInputException(
          VARIABLE + " must be up to 1,024 ASCII characters, with no space");
    }
    return new Token(text);
  }

  /**
   * Whether an offered token is accepted. The comparison takes constant time, so its duration
   * reveals nothing about the secret.
   */
  public boolean admits(@Nullable String offered) {
    return text.isEmpty()
        || (offered != null
            && MessageDigest.isEqual(
                offered.getBytes(StandardCharsets.UTF_8), text.getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public String toString() {
    return "(secret)";
  }
}
