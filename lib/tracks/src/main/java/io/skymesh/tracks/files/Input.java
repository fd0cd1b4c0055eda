package io.skymesh.tracks.files;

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
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * Bytes that can be read, if need be twice.
 *
 * @param name what messages call it
 * @param optional whether it may be passed over if it holds no tracks, as a folder's README may
 */
public record Input(String name, long bytes, boolean optional, Opener opener) {
  private static final int MAX_FILES = 200_000;
  private static final int DEEPEST = 16;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /** Starts from the first byte. */
  @FunctionalInterface
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static Input of(String name, byte[] bytes) {
    return new Input(name, bytes.length, false, () -> new ByteArrayInputStream(bytes));
  }

  /** A file, all files below a folder but the hidden ones, or those that match a glob. */
  public static List<Input> find(Path path) {
    try {
      if (Files.isDirectory(path)) {
        return below(path, DEEPEST, _ -> true, path);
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
      int depth = pattern.toString().contains("**") ? DEEPEST : pattern.getNameCount();
      return below(folder, depth, glob::matches, path);
    } catch (IOException e) {
      throw unreadable(path.toString(), e);
    } catch (UncheckedIOException e) {
      throw unreadable(path.toString(), Objects.requireNonNull(e.getCause()));
    } catch (PatternSyntaxException e) {
      throw new BadInputException(path + ": not a valid glob: " + e.getDescription());
    }
  }

  private static List<Input> below(Path folder, int depth, Predicate<Path> wanted, Path given)
      throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      files =
          all.filter(Files::isRegularFile)
              .map(folder::relativize)
              .filter(file -> !("/" + file).contains("/.") && wanted.test(file))
              .limit(MAX_FILES + 1)
              .sorted()
              .toList();
    }
    if (files.isEmpty() || files.size() > MAX_FILES) {
      throw new BadInputException(
          given
              + (files.isEmpty()
                  ? ": no files are there"
                  : Text.format(": over the limit of %,d files", MAX_FILES)));
    }
    List<Input> inputs = new ArrayList<>();
    for (Path file : files) {
      inputs.add(file(folder.resolve(file), true));
    }
    return inputs;
  }

  private static Input file(Path file, boolean optional) throws IOException {
    return new Input(file.toString(), Files.size(file), optional, () -> Files.newInputStream(file));
  }

  static BadInputException unreadable(String name, IOException cause) {
    String why =
        cause instanceof EOFException
            ? "the compressed data ends early"
            : RunFailedException.describe(cause);
    return new BadInputException(Text.printable(name + ": cannot read it: " + why));
  }
}
