package io.skymesh.report.map;

import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the texts of a replay's frames in a temporary file, so that a long run does not fill the
 * heap. The file has no name, and so goes with the process. A text that cannot be written there
 * stays in memory.
 */
final class FrameStore {
  private final List<Supplier<byte[]>> frames = new ArrayList<>();
  private @Nullable RandomAccessFile file;

  void add(byte[] frame) {
    try {
      RandomAccessFile open = file == null ? create() : file;
      file = open;
      long offset = open.length();
      int length = frame.length;
      open.seek(offset);
      open.write(frame);
      frames.add(() -> read(open, offset, length));
    } catch (IOException _) {
      frames.add(() -> frame);
    }
  }

  String get(int index) {
    return new String(frames.get(index).get(), StandardCharsets.UTF_8);
  }

  private static RandomAccessFile create() throws IOException {
    Path path = Files.createTempFile("skymesh", ".replay");
    try {
      return new RandomAccessFile(path.toFile(), "rw");
    } finally {
      Files.delete(path);
    }
  }

  private static byte[] read(RandomAccessFile file, long offset, int length) {
    byte[] frame = new byte[length];
    try {
      file.seek(offset);
      file.readFully(frame);
    } catch (IOException e) {
      throw new RunFailedException("cannot read the frames of the replay", e);
    }
    return frame;
  }
}
