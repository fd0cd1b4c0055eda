package io.skymesh.net.role;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.net.control.ControlLink;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A link to the controller that records what is sent, and when. */
final class FakeLink implements ControlLink {
  final CompletableFuture<Void> done = new CompletableFuture<>();
  final CompletableFuture<Void> closed = new CompletableFuture<>();
  final List<ControlMessage> sent = new ArrayList<>();
  final List<Long> heartbeatsNs = new ArrayList<>();
  final List<Long> reportsNs = new ArrayList<>();
  Listener listener;
  ControlMessage lastReport;
  boolean opened;
  int silenceChecks;

  private final VirtualLoop time;
  private final long clockOffsetNs;

  FakeLink(VirtualLoop time, long clockOffsetNs) {
    this.time = time;
    this.clockOffsetNs = clockOffsetNs;
  }

  ControlLink deliverTo(Listener hostListener) {
    listener = hostListener;
    return this;
  }

  @Override
  public void open() {
    opened = true;
  }

  @Override
  public CompletableFuture<Void> done() {
    return done;
  }

  @Override
  public CompletableFuture<Void> closed() {
    return closed;
  }

  @Override
  public long controllerNowNs() {
    return time.nowNs() + clockOffsetNs;
  }

  @Override
  public void send(ControlMessage message) {
    sent.add(message);
  }

  @Override
  public void heartbeat(ControlMessage report) {
    heartbeatsNs.add(time.nowNs());
    if (report != null) {
      reportsNs.add(time.nowNs());
      lastReport = report;
    }
  }

  @Override
  public void checkSilence() {
    silenceChecks++;
  }

  @Override
  public void fail(RunFailedException cause) {
    done.completeExceptionally(cause);
  }

  @Override
  public boolean isOver() {
    return done.isDone();
  }
}
