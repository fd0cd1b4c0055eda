package io.skymesh.runtime.results;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two commands from writing to one place at once. The operating system holds the lock, so it
 * ends with the process, and a lock file that a killed command leaves is harmless.
 */
public final class OutputLock implements AutoCloseable {
  private final Path file;
  private final FileChannel channel;

  private OutputLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Locks a folder that exists, or refuses the command. */
  public static OutputLock onFolder(Path folder) throws IOException {
    return acquire(
        folder.resolve(".skymesh.lock"),
        "another skymesh command is writing its results to "
            + folder
            + "; wait until it ends, or choose another --out");
  }

  /**
   * Locks a file that is written over a long time, or refuses the command.
   *
   * @return null for a pipe or a device, or if no lock file can be made beside the file
   */
  public static @Nullable OutputLock onFile(Path file) {
    if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return null;
    }
    try {
      return acquire(
          file.resolveSibling("." + file.getFileName() + ".lock"),
          "another skymesh command is writing " + file + "; choose another file");
    } catch (IOException _) {
      return null;
    }
  }

  private static OutputLock acquire(Path file, String refusal) throws IOException {
    while (true) {
      Object before = identity(file);
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (before != null && !tryLock(channel, file)) {
        channel.close();
        throw new BadInputException(refusal);
      }
      // The last holder may have deleted the file meanwhile, and a lock on it would then be void.
      if (before != null && before.equals(identity(file))) {
        return new OutputLock(file, channel);
      }
      channel.close();
    }
  }

  private static boolean tryLock(FileChannel channel, Path file) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException _) {
      return false;
    } catch (IOException e) {
      // Some network file systems have no locks.
      System.err.println(
          "skymesh: warning: cannot lock " + file + ": " + RunFailedException.describe(e));
      return true;
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
    } catch (NoSuchFileException _) {
      return null;
    }
  }

  @Override
  public void close() {
    file.toFile().delete();
    try {
      channel.close();
    } catch (IOException _) {
      // The lock ends with the process at the latest.
    }
  }
}
