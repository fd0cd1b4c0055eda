package io.skymesh.tracks.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the reader of a feed has to tell the controller. It travels as one line of JSON.
 *
 * @param feed its place among the scenario's feeds
 * @param connections how often the reader has connected, or has been connected to
 * @param outage why the reader cannot reach the feed at present, or null
 * @param problem the cause for which the last malformed piece of this batch was skipped, or null
 */
public record FeedBatch(
    int feed,
    int connections,
    @Nullable String outage,
    List<FeedReport> reports,
    long malformed,
    @Nullable String problem) {
  public static final int MAX_REPORTS = 500;
  public static final int MAX_LINE_BYTES = 1 << 20;
}
