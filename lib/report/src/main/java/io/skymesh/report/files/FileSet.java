package io.skymesh.report.files;

import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Writes several files under temporary names, and renames them only when all are written. A full
 * disk thus leaves all the earlier files as they were.
 */
public final class FileSet implements AutoCloseable {
  private final Map<Path, Path> staged = new LinkedHashMap<>();

  public void write(Path file, String text) {
    try {
      Files.write(stage(file), text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
  }

  public void copy(Path source, Path file) {
    try {
      if (!AtomicFile.isSame(file, source)) {
        try (OutputStream out = open(file)) {
          Files.copy(source, out);
        }
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot copy " + source + " to " + file, e);
    }
  }

  /** Opens a file for writing, and makes its folder if that is missing. */
  public OutputStream open(Path file) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    return Files.newOutputStream(stage(file));
  }

  private Path stage(Path file) {
    return staged.computeIfAbsent(file, AtomicFile::partial);
  }

  public void commit() {
    staged.forEach(
        (file, partial) -> {
          try {
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
          } catch (IOException e) {
            throw new RunFailedException("cannot write " + file, e);
          }
        });
  }

  @Override
  public void close() {
    staged.values().forEach(partial -> partial.toFile().delete());
  }
}
