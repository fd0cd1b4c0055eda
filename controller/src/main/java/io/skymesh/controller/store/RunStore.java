package io.skymesh.controller.store;

import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The results of a release's runs, on the controller's volume. Each run has a folder {@code ID/}
 * with the same files as in any other runtime. Beside the folder, {@code ID.json} holds the run's
 * {@link StoredRun}.
 */
public final class RunStore {
  /** The failure of a run whose controller ended before it did. */
  public static final String CUT_SHORT = "its controller was stopped or replaced";

  private static final String ID = "[0-9a-f]{8}";
  private static final int MAX_EARLIER_LISTED = 5;

  private final Path root;
  private final Map<String, StoredRun> runs = new ConcurrentHashMap<>();
  private final List<String> earlierRuns;

  /**
   * Loads the runs that earlier controllers have left. A run that had not ended is marked as
   * failed, because its controller is gone.
   *
   * @param releaseFlags the command-line flags that select this release, for use in messages
   */
  public RunStore(Path root, String releaseFlags) {
    this.root = root;
    for (File file :
        Objects.requireNonNullElse(
            root.toFile().listFiles((_, name) -> name.matches(ID + "\\.json")), new File[0])) {
      try {
        StoredRun run = Json.read(Files.readAllBytes(file.toPath()), StoredRun.class);
        runs.put(run.id(), run.hasEnded() ? run : run.failed(CUT_SHORT));
      } catch (IOException e) {
        System.err.println("skymesh: warning: cannot read " + file);
      }
    }
    earlierRuns =
        list().stream()
            .limit(MAX_EARLIER_LISTED)
            .map(
                run ->
                    run.describe()
                        + (run.files().isEmpty()
                            ? ""
                            : "; 'skymesh report "
                                + releaseFlags
                                + " --run "
                                + run.id()
                                + "' fetches its results"))
            .toList();
  }

  public Path folder(String id) {
    return root.resolve(id);
  }

  /** Returns a sentence for each of the latest runs of earlier controllers. */
  public List<String> earlierRuns() {
    return earlierRuns;
  }

  /** Saves a run's state. If the volume is full, the state is still kept in memory. */
  public void update(StoredRun run) {
    runs.put(run.id(), run);
    Path partial = root.resolve("." + run.id() + ".json");
    try {
      Files.writeString(partial, Json.pretty(run));
      Files.move(partial, root.resolve(run.id() + ".json"), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      System.err.println(
          "skymesh: warning: cannot write to " + root + ": " + RunFailedException.describe(e));
    }
  }

  /** Returns every run with the files that it has now, the latest run first. */
  public List<StoredRun> list() {
    return runs.values().stream()
        .map(run -> run.withFiles(files(run.id()), run.lost()))
        .sorted(Comparator.comparing((StoredRun run) -> Instant.parse(run.started())).reversed())
        .toList();
  }

  /**
   * Returns the path of a file of a run. A name that leads outside the run's folder gives nothing.
   */
  public Optional<Path> file(String id, String name) {
    if (!runs.containsKey(id) || name.indexOf('\0') >= 0) {
      return Optional.empty();
    }
    Path file = folder(id).resolve(name).normalize();
    return Optional.of(file)
        .filter(
            _ ->
                file.startsWith(folder(id).normalize())
                    && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS));
  }

  /** Leaves out names that start with a dot, because those files are still being written. */
  private List<String> files(String id) {
    List<String> names = new ArrayList<>();
    collect(folder(id).toFile(), "", names);
    return names.stream().filter(name -> !name.startsWith(".")).sorted().toList();
  }

  private static void collect(File folder, String prefix, List<String> names) {
    for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
      if (file.isDirectory()) {
        collect(file, prefix + file.getName() + "/", names);
      } else {
        names.add(prefix + file.getName());
      }
    }
  }
}
