package io.skymesh.core;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** A run could not start or finish. The message is shown as it is, with exit 1. */
public final class RunFailedException extends RuntimeException {
  public RunFailedException(String message) {
    super(message);
  }

  public RunFailedException(String what, Throwable cause) {
    super(what + ": " + describe(cause), cause);
  }

  /**
   * Reports a bug as one line, with enough of the stack for a bug report. The line names a user's
   * plug-in if the exception has passed through one.
   */
  public static RunFailedException internal(Throwable bug) {
    return new RunFailedException(
        PluginErrors.attribute(bug)
            .orElseGet(() -> "internal error: " + PluginErrors.describe(bug)));
  }

  /** Describes a cause for a user. File exceptions often have only a path as their message. */
  public static String describe(Throwable cause) {
    return switch (cause) {
      case CompletionException e when e.getCause() != null -> describe(e.getCause());
      case NoSuchFileException _ -> "no such file";
      case AccessDeniedException _ -> "permission denied";
      case FileAlreadyExistsException e -> e.getFile() + " is a file";
      default -> Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    };
  }
}
