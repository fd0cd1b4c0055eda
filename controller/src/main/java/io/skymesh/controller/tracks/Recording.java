package io.skymesh.controller.tracks;

import java.util.List;

/**
 * What a track file holds.
 *
 * @param startNs its first report, since 1970, which is time 0 of the tracks
 */
public record Recording(long startNs, List<Track> tracks) {

  /** The tracks' time for a user's, which is ISO 8601 or seconds from the start. */
  public long timeNs(String text) {
    return Timestamps.epochNs(text) - (Timestamps.isNumber(text) ? 0 : startNs);
  }
}
