package io.skymesh.core;

/** The user's input is wrong. The message names the cause and is shown as it is, with exit 2. */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }
}
