package io.skymesh.tracks.input;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * A file that an import reads, possibly twice. It may be an archive.
 *
 * @param name the name that messages show
 * @param optional whether the file is skipped if it holds no tracks, as a folder's README is
 */
public record InputFile(String name, long bytes, boolean optional, Opener opener) {
  private static final int MAX_FILES = 200_000;
  private static final int MAX_DEPTH = 16;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** Opens the file at its first byte. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static InputFile of(String name, byte[] bytes) {
    return new InputFile(name, bytes.length, false, () -> new ByteArrayInputStream(bytes));
  }

  /**
   * Finds one file, all the files below a folder except hidden ones, or the files that match a
   * glob. A folder or a glob leaves out the files that runs have written.
   */
  public static List<InputFile> find(Path path) {
    return find(path, _ -> {});
  }

  /** The same, with a note for the user wherever it is in doubt whose a file is. */
  public static List<InputFile> find(Path path, Consumer<String> notes) {
    try {
      if (Files.isDirectory(path)) {
        return findBelow(path, MAX_DEPTH, _ -> true, path, notes);
      }
      if (Files.exists(path) || !WILDCARD.matcher(path.toString()).find()) {
        return List.of(file(path, false));
      }
      Path base = path;
      while (base != null && !Files.isDirectory(base)) {
        base = base.getParent();
      }
      Path folder = base == null ? Path.of("") : base;
      Path pattern = folder.relativize(path);
      PathMatcher glob = FileSystems.getDefault().getPathMatcher("glob:" + pattern);
      int depth = pattern.toString().contains("**") ? MAX_DEPTH : pattern.getNameCount();
      return findBelow(folder, depth, glob::matches, path, notes);
    } catch (IOException e) {
      throw unreadable(path.toString(), e);
    } catch (UncheckedIOException e) {
      throw unreadable(path.toString(), Objects.requireNonNull(e.getCause()));
    } catch (PatternSyntaxException e) {
      throw new BadInputException(path + ": not a valid glob: " + e.getDescription());
    }
  }

  private static List<InputFile> findBelow(
      Path folder, int depth, Predicate<Path> wanted, Path given, Consumer<String> notes)
      throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      files =
          all.filter(Files::isRegularFile)
              .map(folder::relativize)
              .filter(file -> !("/" + file).contains("/.") && wanted.test(file))
              .filter(file -> !ResultFiles.isResult(folder.resolve(file)))
              .limit(MAX_FILES + 1)
              .sorted()
              .map(folder::resolve)
              .toList();
    }
    files = files.size() > MAX_FILES ? files : withoutCopies(files, folder, given, notes);
    if (files.isEmpty() || files.size() > MAX_FILES) {
      throw new BadInputException(
          given
              + (files.isEmpty()
                  ? ": no files are there"
                  : Text.format(": over the limit of %,d files", MAX_FILES)));
    }
    List<InputFile> inputs = new ArrayList<>();
    for (Path file : files) {
      inputs.add(file(file, true));
    }
    return inputs;
  }

  /** The copies are kept only if the user has named their folder, and it holds nothing else. */
  private static List<Path> withoutCopies(
      List<Path> files, Path folder, Path given, Consumer<String> notes) {
    ResultFiles results = new ResultFiles();
    List<Path> own = new ArrayList<>();
    List<ResultFiles.Copy> copies = new ArrayList<>();
    files.forEach(file -> results.asCopy(file).ifPresentOrElse(copies::add, () -> own.add(file)));
    if (own.isEmpty()
        && !copies.isEmpty()
        && ResultFiles.real(folder).startsWith(copies.getFirst().tracksFolder())) {
      notes.accept(Text.printable(given + " holds only the copies that earlier runs made"));
      return files;
    }
    long inferred = copies.stream().filter(ResultFiles.Copy::inferred).count();
    if (inferred > 0) {
      notes.accept(
          Text.printable(
              Text.format(
                  "%s: passed over %s that a %s names as its run's copies",
                  given, Text.count(inferred, "file"), ResultFiles.SCENARIO)));
    }
    return own;
  }

  private static InputFile file(Path file, boolean optional) throws IOException {
    return new InputFile(
        file.toString(), Files.size(file), optional, () -> Files.newInputStream(file));
  }

  static BadInputException unreadable(String name, IOException cause) {
    String why =
        cause instanceof EOFException
            ? "the compressed data ends early"
            : RunFailedException.describe(cause);
    return new BadInputException(Text.printable(name + ": cannot read it: " + why));
  }
}
