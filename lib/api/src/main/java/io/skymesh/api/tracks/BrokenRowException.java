package io.skymesh.api.tracks;

/** One row of a track file cannot be read, but the other rows still can. */
public final class BrokenRowException extends RuntimeException {
  /** Records no stack trace, because a large file can have very many broken rows. */
  public BrokenRowException(String cause) {
    super(cause, null, false, false);
  }
}
