package io.skymesh.tracks.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Recognises the files that runs and sweeps have written, so that no search reads them as tracks.
 */
public final class ResultFiles {
  public static final String SCENARIO = "resolved-scenario.json";

  public static final String LIVE_TRACKS = "live-tracks.csv.gz";

  /** What a run adds to the names of an earlier run's files while it keeps them. */
  public static final String EARLIER = ".earlier";

  static final String EARLIER_SCENARIO = "resolved-scenario" + EARLIER + ".json";

  /** The files directly in a run's folder, under their usual names or as an earlier run's. */
  public static final Pattern OF_RUN =
      Pattern.compile(
          ("(resolved-scenario|report|run|apps)@json|report@html|junit@xml|(flows|goodput)@csv"
                  + "|(packets|hops|links|live-tracks)@csv\\.gz|(air|ip)(_\\d{5,})?@pcap")
              .replace("@", "(\\.earlier)?\\."));

  /** The tables directly in a sweep's folder. */
  public static final Pattern OF_SWEEP = Pattern.compile("(runs|summary|differences)\\.csv");

  private static final Pattern RUN_OF_SWEEP = Pattern.compile(".*/runs/\\p{XDigit}{16}-\\d+");

  private final Map<Path, CopyIndex> indexes = new HashMap<>();

  /**
   * Where a run has put a copy of a track file.
   *
   * @param inferred see {@link CopyIndex#inferred}
   */
  public record Copy(Path tracksFolder, boolean inferred) {}

  /** Whether a file is a report, a table, a capture, an app's output or a kept copy. */
  static boolean isResult(Path file) {
    String name = String.valueOf(file.getFileName());
    Path folder = file.toAbsolutePath().resolve("..").normalize();
    return (OF_RUN.matcher(name).matches() && holdsRun(folder))
        || RUN_OF_SWEEP.matcher(folder.toString()).matches()
        || folder.resolve("..").normalize().endsWith(CopyIndex.FOLDER + EARLIER)
        || ((folder.endsWith("apps") || folder.endsWith("apps" + EARLIER))
            && name.matches(".+\\..+\\.(out|err)")
            && holdsRun(folder.resolve("..")))
        || (OF_SWEEP.matcher(name).matches()
            && Files.exists(folder.resolve("runs.csv"))
            && Files.exists(folder.resolve("summary.csv"))
            && Files.isDirectory(folder.resolve("runs")));
  }

  private static boolean holdsRun(Path folder) {
    return Files.exists(folder.resolve(SCENARIO)) || Files.exists(folder.resolve(EARLIER_SCENARIO));
  }

  /** Empty unless a run made the file as a copy of a track file. */
  public Optional<Copy> asCopy(Path file) {
    Path folder = real(file.toAbsolutePath().resolveSibling("."));
    Path tracks = folder.getParent();
    if (tracks == null || !String.valueOf(folder.getFileName()).matches("\\d+")) {
      return Optional.empty();
    }
    CopyIndex index = indexes.computeIfAbsent(tracks, CopyIndex::read);
    return index.names().contains(folder.getFileName() + "/" + file.getFileName())
        ? Optional.of(new Copy(tracks, index.inferred()))
        : Optional.empty();
  }

  /** A path without symbolic links, as far as it exists. */
  public static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException _) {
      return path.toAbsolutePath().normalize();
    }
  }
}
