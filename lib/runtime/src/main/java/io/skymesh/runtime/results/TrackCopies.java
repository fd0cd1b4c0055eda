package io.skymesh.runtime.results;

import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.report.files.AtomicFile;
import io.skymesh.report.files.FileSet;
import io.skymesh.scenario.Scenario;
import io.skymesh.tracks.input.CopyIndex;
import io.skymesh.tracks.input.ResultFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Puts the copies of a run's track files into its results folder, as {@code tracks/N/NAME}, and
 * lists them in a {@link CopyIndex}. A copy replaces only an earlier copy. If any other file has
 * its path, the copy gets another number.
 */
final class TrackCopies {
  private static final long MAX_COPIED_BYTES = 64 << 20;
  private static final String PREFIX = CopyIndex.FOLDER + "/";
  private static final Pattern COPY = Pattern.compile(PREFIX + "\\d+/[^/]+");
  private static final Pattern COPY_IN_JSON =
      Pattern.compile("\"" + PREFIX + "(?:[^\"\\\\]++|\\\\.)*+\"");

  private final Path folder;
  private final FileSet files;
  private final Set<String> copies = new HashSet<>();
  private final Set<String> placed = new HashSet<>();

  /** Where each track file is found from this folder, by its name in the scenario. */
  private final Map<String, String> localNames = new HashMap<>();

  TrackCopies(Path folder, FileSet files) {
    this.folder = folder;
    this.files = files;
    CopyIndex.read(folder.resolve(CopyIndex.FOLDER)).names().stream()
        .map(name -> PREFIX + name)
        .filter(name -> Files.exists(folder.resolve(name)))
        .forEach(copies::add);
  }

  /**
   * Copies the scenario's track files, and returns the scenario's text. If the files are too large
   * to copy, the text refers to them by absolute path.
   */
  String copy(Scenario.Source source) {
    Collection<Path> inputs = source.files().values();
    boolean small =
        inputs.stream().mapToLong(file -> file.toFile().length()).sum() <= MAX_COPIED_BYTES;
    Set<Path> inUse = inputs.stream().map(ResultFiles::real).collect(Collectors.toSet());
    source
        .files()
        .forEach(
            (name, file) -> {
              if (AtomicFile.isSame(folder.resolve(name), file)) {
                placed.add(name);
              } else if (small && Files.isRegularFile(file)) {
                files.copy(file, folder.resolve(place(name, inUse)));
              } else {
                localNames.put(name, file.toAbsolutePath().toString());
              }
            });
    writeIndex();
    return withLocalNames(source.json());
  }

  /**
   * Makes room for the copies among the files of a run made elsewhere, and returns those to fetch.
   */
  List<String> admit(List<String> names) {
    names.stream().filter(COPY.asMatchPredicate()).forEach(name -> place(name, Set.of()));
    writeIndex();
    return names.stream().filter(name -> !name.equals(PREFIX + CopyIndex.FILE)).toList();
  }

  /** Fetches one of the files that {@link #admit} has returned. */
  void fetch(String name, Results.Download download) throws IOException {
    try (OutputStream out = files.open(folder.resolve(localNames.getOrDefault(name, name)))) {
      if (name.equals(ResultFiles.SCENARIO)) {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        download.copy(name, json);
        out.write(
            withLocalNames(json.toString(StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8));
      } else {
        download.copy(name, out);
      }
    }
  }

  private String place(String name, Set<Path> inUse) {
    String[] parts = name.split("/", 3);
    String local = name;
    for (long number = Long.parseLong(parts[1]) + 1; !isFree(local, inUse); number++) {
      local = PREFIX + number + "/" + parts[2];
    }
    placed.add(local);
    copies.add(local);
    localNames.put(name, local);
    return local;
  }

  private boolean isFree(String name, Set<Path> inUse) {
    Path path = folder.resolve(name);
    return !placed.contains(name)
        && !Files.isRegularFile(path.resolve("..").normalize())
        && (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)
            || (copies.contains(name) && !inUse.contains(ResultFiles.real(path))));
  }

  private void writeIndex() {
    if (copies.isEmpty() && placed.isEmpty()) {
      return;
    }
    Path index = folder.resolve(PREFIX + CopyIndex.FILE);
    List<String> names = copies.stream().map(name -> name.substring(PREFIX.length())).toList();
    try (OutputStream out = files.open(index)) {
      out.write(CopyIndex.text(names).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + index, e);
    }
  }

  /** One pass replaces all names, because one file's new name may be another's old one. */
  private String withLocalNames(String json) {
    Map<String, String> quoted = new HashMap<>();
    localNames.forEach(
        (name, local) -> quoted.put(Json.pretty(name).strip(), Json.pretty(local).strip()));
    return COPY_IN_JSON
        .matcher(json)
        .replaceAll(
            match -> Matcher.quoteReplacement(quoted.getOrDefault(match.group(), match.group())));
  }
}
