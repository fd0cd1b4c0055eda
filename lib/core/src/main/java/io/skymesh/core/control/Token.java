package io.skymesh.core.control;

import io.skymesh.core.BadInputException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The secret of a run. Where it is empty, nothing is guarded. */
public record Token(String text) {
  /** The variable that holds it, for every role and command. */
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

  /** Compares in a time that tells nothing of the secret. */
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
