package io.skymesh.runtime.results;

import io.skymesh.report.files.AtomicFile;
import io.skymesh.tracks.input.ResultFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps the copies of an earlier run's track files, so that its resolved scenario still repeats
 * that run. They are linked rather than moved, because the later run may be reading them.
 */
final class EarlierTracks {
  private static final String USUAL = "tracks";
  private static final String KEPT = RunFiles.earlierName(USUAL);

  private static final String KEPT_LIVE_TRACKS = RunFiles.earlierName(ResultFiles.LIVE_TRACKS);

  private final Path folder;

  EarlierTracks(Path folder) {
    this.folder = folder;
  }

  /** Keeps the copies that a resolved scenario names, and makes it name the kept files. */
  void keep(Path scenario) throws IOException {
    List<String> names = named(scenario, USUAL);
    for (String name : names) {
      Path kept = folder.resolve(KEPT + name);
      kept.toAbsolutePath().toFile().getParentFile().mkdirs();
      Files.deleteIfExists(kept);
      try {
        Files.createLink(kept, folder.resolve(USUAL + name));
      } catch (IOException | UnsupportedOperationException _) {
        Files.copy(folder.resolve(USUAL + name), kept);
      }
    }
    rename(scenario, names, USUAL, KEPT);
    rename(scenario, List.of(""), ResultFiles.LIVE_TRACKS, KEPT_LIVE_TRACKS);
  }

  /** Undoes {@link #keep}. */
  void restore(Path scenario) throws IOException {
    List<String> names = named(scenario, KEPT);
    for (String name : names) {
      Files.move(
          folder.resolve(KEPT + name),
          folder.resolve(USUAL + name),
          StandardCopyOption.ATOMIC_MOVE);
    }
    rename(scenario, names, KEPT, USUAL);
    rename(scenario, List.of(""), KEPT_LIVE_TRACKS, ResultFiles.LIVE_TRACKS);
    delete();
  }

  void delete() {
    deleteTree(folder.resolve(KEPT).toFile());
  }

  /** The files below a subfolder that the scenario names, such as {@code /0/flights.csv}. */
  private List<String> named(Path scenario, String subfolder) throws IOException {
    return Pattern.compile("\"" + Pattern.quote(subfolder) + "(/\\d+/[^\"/]+)\"")
        .matcher(Files.exists(scenario) ? Files.readString(scenario) : "")
        .results()
        .map(match -> match.group(1))
        .filter(name -> Files.isRegularFile(folder.resolve(subfolder + name)))
        .distinct()
        .toList();
  }

  /** The scenario keeps its time of modification, by which {@link EarlierRun} tells its run. */
  private static void rename(Path scenario, List<String> names, String from, String to)
      throws IOException {
    if (!names.isEmpty()
        && Files.exists(scenario)
        && Files.readString(scenario).contains('"' + from)) {
      long modified = scenario.toFile().lastModified();
      String text = Files.readString(scenario);
      for (String name : names) {
        text = text.replace('"' + from + name + '"', '"' + to + name + '"');
      }
      AtomicFile.write(scenario, text);
      scenario.toFile().setLastModified(modified);
    }
  }

  private static void deleteTree(File file) {
    if (!Files.isSymbolicLink(file.toPath())) {
      Stream.ofNullable(file.listFiles()).flatMap(Stream::of).forEach(EarlierTracks::deleteTree);
    }
    file.delete();
  }
}
