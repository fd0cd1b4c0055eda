package io.skymesh.api.tracks;

/**
 * A file looked like a format at its start, but holds nothing in that format. Skymesh skips such a
 * file if it is part of a folder or an archive, and refuses it otherwise.
 */
public final class UnknownFormatException extends RuntimeException {
  /** Takes advice for the user, which is shown if the file is refused. */
  public UnknownFormatException(String advice) {
    super(advice, null, false, false);
  }
}
