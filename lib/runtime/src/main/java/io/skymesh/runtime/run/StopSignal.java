package io.skymesh.runtime.run;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Text;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.console.Signals;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * Lets Ctrl-C and SIGTERM end a run that goes on until it is stopped, with a whole report. A second
 * signal interrupts the run as it would any other.
 */
final class StopSignal implements AutoCloseable {
  private final List<Runnable> restorers = new CopyOnWriteArrayList<>();
  private final AtomicBoolean received = new AtomicBoolean();
  private boolean installed;

  /** Takes each status of a run whose time has started. */
  void follow(Status status, ApiClient client, Progress progress) {
    if (status.untilStopped() && !installed) {
      installed = true;
      Stream.of("INT", "TERM")
          .forEach(signal -> Signals.handle(signal, this::onSignal).ifPresent(restorers::add));
      progress.note("The run goes on until Ctrl-C or 'skymesh stop'");
    }
    if (received.getAndSet(false)
        && status.untilStopped()
        && status.phase() == Status.Phase.RUNNING) {
      progress.note(Text.format("Stopping at %.1f s", client.finish()));
    }
  }

  @Override
  public void close() {
    restorers.forEach(Runnable::run);
    restorers.clear();
  }

  private void onSignal() {
    close();
    received.set(true);
  }
}
