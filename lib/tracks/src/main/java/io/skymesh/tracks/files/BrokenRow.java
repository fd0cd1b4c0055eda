package io.skymesh.tracks.files;

/** One row cannot be read. The others still can. */
final class BrokenRow extends RuntimeException {
  BrokenRow(String cause) {
    super(cause, null, false, false);
  }
}
