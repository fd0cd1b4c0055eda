package io.skymesh.runtime.apps;

import io.skymesh.core.Json;
import io.skymesh.core.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The content of {@code apps.json}. */
public record AppListing(int version, List<AppResult> apps) {
  private static final int MAX_LISTED = 8;

  /** Reads the listing in a run's folder. The result is empty if the folder has none. */
  public static AppListing in(Path folder) {
    try {
      AppListing listing =
          Json.read(Files.readAllBytes(folder.resolve("apps.json")), AppListing.class);
      return listing.apps == null ? new AppListing(1, List.of()) : listing;
    } catch (IOException _) {
      return new AppListing(1, List.of());
    }
  }

  /**
   * Returns a line for each app. If there are many apps, it returns their count and lines for some
   * that failed.
   */
  public List<String> describe() {
    if (apps.size() <= MAX_LISTED) {
      return apps.stream().map(AppResult::describe).toList();
    }
    List<AppResult> failed = apps.stream().filter(AppResult::failed).toList();
    return Stream.concat(
            Stream.of(Text.format("%,d ran, of which %,d failed", apps.size(), failed.size())),
            failed.stream().limit(MAX_LISTED).map(AppResult::describe))
        .toList();
  }
}
