package io.skymesh.runtime.console;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Shows a progress line. On a terminal the line is rewritten in place. In a log, a new line is
 * added every few seconds.
 */
public final class Progress implements AutoCloseable {
  private static final long TERMINAL_INTERVAL_NS = 200 * Nanos.MILLISECOND;
  private static final long LOG_INTERVAL_NS = 5 * Nanos.SECOND;
  private static final int BAR_WIDTH = 30;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream out;
  private final boolean terminal = Boolean.getBoolean("skymesh.terminal");
  private final StartEstimate start = new StartEstimate();
  private long shownNs = System.nanoTime();
  private boolean dirty;

  private Progress(PrintStream out) {
    this.out = out;
  }

  public static Progress onStandardError() {
    return new Progress(System.err);
  }

  public static Progress silent() {
    return new Progress(
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
  }

  /**
   * Returns whether {@link #show} would print now, so that a caller can skip building a costly
   * line.
   */
  public synchronized boolean due() {
    return System.nanoTime() - shownNs >= (terminal ? TERMINAL_INTERVAL_NS : LOG_INTERVAL_NS);
  }

  public void show(double timeS, double durationS, Status.Counts counts) {
    show(line(timeS, durationS, counts));
  }

  /** Shows a real-time run whose time has started. */
  public void show(Status status) {
    if (status.paused()) {
      show(Text.format("paused at %.1f s", status.timeS()));
    } else if (status.heldFor() != null) {
      show(Text.format("held at %.1f s for %s", status.timeS(), Text.printable(status.heldFor())));
    } else {
      show(
          line(
                  status.timeS(),
                  status.untilStopped() ? Double.NaN : status.durationS(),
                  status.counts())
              + (status.elastic() ? Text.format("  slowdown %.2f", status.slowdown()) : ""));
    }
  }

  /** Shows how far a run's start has got, and how long the rest may take. */
  public synchronized void showStart(Status status) {
    show(start.line(status.nodesReady(), status.nodes(), System.nanoTime()));
  }

  private static String line(double timeS, double durationS, Status.Counts counts) {
    return Text.format(
        "%.0f%s s  %,d present  %,d sent  %,d delivered  %,d dropped",
        timeS,
        Double.isNaN(durationS) ? "" : Text.format(" of %.0f", durationS),
        counts.nodesPresent(),
        counts.sent(),
        counts.delivered(),
        counts.dropped());
  }

  public void showReading(double share) {
    if (due()) {
      showBar(share, "reading tracks");
    }
  }

  public void showBar(double share, String what) {
    int filled = Math.clamp((long) (share * BAR_WIDTH), 0, BAR_WIDTH);
    show(
        Text.format(
            "[%s%s] %3.0f%%  %s",
            "#".repeat(filled), "-".repeat(BAR_WIDTH - filled), Math.floor(100 * share), what));
  }

  public synchronized void show(String line) {
    if (due()) {
      shownNs = System.nanoTime();
      out.print(terminal ? ERASE_LINE + line : line + System.lineSeparator());
      out.flush();
      dirty = terminal;
    }
  }

  /** Prints a line that later progress does not overwrite. */
  public synchronized void note(String line) {
    clear();
    out.println(line);
  }

  public synchronized void clear() {
    if (dirty) {
      out.print(ERASE_LINE);
      out.flush();
      dirty = false;
    }
  }

  @Override
  public synchronized void close() {
    clear();
  }
}
