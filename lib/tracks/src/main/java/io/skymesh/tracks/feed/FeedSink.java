package io.skymesh.tracks.feed;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;

/** Takes what a decoder makes of a feed's input. */
public interface FeedSink {
  void onReport(FeedReport report);

  /** A piece of the input has been skipped. */
  void onMalformed(String cause);

  /** Runs the decoding of one piece of the input, whose faults do not concern the next piece. */
  default void attempt(Runnable decoding) {
    try {
      decoding.run();
    } catch (BrokenRowException | BadInputException e) {
      onMalformed(RunFailedException.describe(e));
    }
  }
}
