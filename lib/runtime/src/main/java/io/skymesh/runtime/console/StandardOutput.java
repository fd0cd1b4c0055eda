package io.skymesh.runtime.console;

import io.skymesh.core.RunFailedException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Remembers why a write to stdout failed, which {@link PrintStream} does not. The command goes on,
 * so that a run still writes its results, and fails at its end.
 */
public final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private volatile @Nullable IOException failure;

  private StandardOutput() {}

  /** Takes the place of {@link System#out}. */
  public static StandardOutput install() {
    StandardOutput output = new StandardOutput();
    System.setOut(new PrintStream(output, true, System.out.charset()));
    return output;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  /** Nothing is written after a failure, so the output has no gap in its middle. */
  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      if (failure == null) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Fails if output was lost, other than by a reader that had seen enough. */
  public void check() {
    IOException cause = failure;
    if (cause != null && !isBrokenPipe(cause)) {
      throw new RunFailedException("cannot write to stdout", cause);
    }
  }

  /**
   * Whether a write failed because a pipe's reader had exited, as {@code head} does. Java gives
   * only the error's text, in the user's language, so the text is compared with that of a pipe that
   * is broken on purpose.
   */
  public static boolean isBrokenPipe(IOException failure) {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return false;
    } catch (IOException broken) {
      return Objects.equals(broken.getMessage(), failure.getMessage());
    }
  }
}
