package io.skymesh.runtime.capture;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.capture.Pcap;
import io.skymesh.core.capture.View;
import io.skymesh.core.units.Quantity;
import io.skymesh.runtime.console.StandardOutput;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Writes one capture to a file or to stdout. Only whole records are written, so the output can be
 * parsed however the process ends. Any thread may close the writer.
 */
public final class PcapWriter implements AutoCloseable {
  /** This path means stdout. */
  public static final Path STDOUT = Path.of("-");

  public static final long NO_ROTATION = Long.MAX_VALUE;

  private static final int BUFFER_BYTES = 256 << 10;
  private static final long CLOSE_TIMEOUT_S = 2;

  private final View view;
  private final Path file;
  private final long rotateBytes;
  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
  private final ReentrantLock lock = new ReentrantLock();
  private OutputStream out;
  private int part = 1;
  private long partBytes;
  private boolean closed;
  private final AtomicLong written = new AtomicLong();
  private volatile long lost;
  private volatile boolean readerGone;

  /** Starts the first file, and removes the later parts of an earlier capture of that name. */
  public PcapWriter(View view, Path file, long rotateBytes) {
    this.view = view;
    this.file = file;
    this.rotateBytes = rotateBytes;
    try {
      out = startPart();
      int stale = 2;
      while (!file.equals(STDOUT) && Files.deleteIfExists(partPath(stale))) {
        stale++;
      }
    } catch (FileSystemException e) {
      throw new BadInputException("cannot write " + file + ": " + RunFailedException.describe(e));
    } catch (IOException e) {
      throw new RunFailedException("cannot write " + file, e);
    }
  }

  /** Parses the size at which to start a new file. Null means that there is no limit. */
  public static long rotation(@Nullable String size) {
    double bytes = size == null ? NO_ROTATION : Quantity.SIZE.parse(size);
    if (bytes < 100_000) {
      throw new BadInputException("a capture's files must be allowed at least 100kB each");
    }
    return (long) bytes;
  }

  public View view() {
    return view;
  }

  public void write(byte[] record) {
    locked(
        () -> {
          if (partBytes + record.length > rotateBytes && partBytes > Pcap.FILE_HEADER_BYTES) {
            writeBuffer();
            out.close();
            part++;
            out = startPart();
          }
          buffer.writeBytes(record);
          partBytes += record.length;
          written.incrementAndGet();
          if (buffer.size() >= BUFFER_BYTES) {
            writeBuffer();
          }
        });
  }

  public void flush() {
    locked(this::writeBuffer);
  }

  /** How many records were written, and how many the emulator had to drop. */
  public record Count(String view, long records, long lost) {
    /**
     * Describes what was written, with a warning if records were lost. The file is null for stdout.
     */
    public String describe(@Nullable Path file, long moreFiles) {
      return Text.count(records, view.equals(View.AIR.label()) ? "frame" : "packet")
          + (file == null
              ? ""
              : " in " + file + (moreFiles > 0 ? " and " + Text.count(moreFiles, "more file") : ""))
          + (lost == 0
              ? ""
              : Text.format(
                  "; INCOMPLETE: %,d more were lost, as the reader did not keep up", lost));
    }
  }

  public Count count() {
    return new Count(view.label(), written.get(), lost);
  }

  boolean readerGone() {
    return readerGone;
  }

  /** Notes how many records the emulator has dropped so far. */
  void setLost(long records) {
    lost = records;
  }

  public String describe() {
    return count().describe(file.equals(STDOUT) ? null : file, part - 1L);
  }

  /**
   * Closes the output. It gives up after a short time if another thread is blocked in a write to a
   * pipe.
   */
  @Override
  public void close() {
    try {
      if (lock.tryLock(CLOSE_TIMEOUT_S, TimeUnit.SECONDS)) {
        try {
          locked(
              () -> {
                writeBuffer();
                out.close();
              });
          closed = true;
        } finally {
          lock.unlock();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  private void locked(Step step) {
    lock.lock();
    try {
      if (!closed) {
        step.run();
      }
    } catch (IOException e) {
      closed = true;
      // A broken pipe is no error, because its reader may exit whenever it has seen enough.
      readerGone = StandardOutput.isBrokenPipe(e);
      if (!readerGone) {
        throw new RunFailedException(
            "cannot write " + (file.equals(STDOUT) ? "to stdout" : partPath(part)), e);
      }
    } finally {
      lock.unlock();
    }
  }

  private void writeBuffer() throws IOException {
    buffer.writeTo(out);
    buffer.reset();
  }

  private OutputStream startPart() throws IOException {
    OutputStream opened =
        file.equals(STDOUT)
            ? new FileOutputStream(FileDescriptor.out)
            : Files.newOutputStream(partPath(part));
    opened.write(Pcap.fileHeader(view));
    partBytes = Pcap.FILE_HEADER_BYTES;
    return opened;
  }

  /**
   * Returns the path of a part. {@code air.pcap} is followed by {@code air_00002.pcap}, so a
   * listing shows the parts in order.
   */
  private Path partPath(int number) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    return number == 1
        ? file
        : file.resolveSibling(
            name.substring(0, dot) + Text.format("_%05d", number) + name.substring(dot));
  }
}
