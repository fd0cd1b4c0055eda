package io.skymesh.tracks.feed;

import java.util.ArrayList;
import java.util.List;

/** Keeps all that a decoder gives. */
final class Collected implements FeedSink {
  final List<FeedReport> reports = new ArrayList<>();
  final List<String> malformed = new ArrayList<>();

  @Override
  public void onReport(FeedReport report) {
    reports.add(report);
  }

  @Override
  public void onMalformed(String cause) {
    malformed.add(cause);
  }
}
