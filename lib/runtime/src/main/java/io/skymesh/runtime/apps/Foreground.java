package io.skymesh.runtime.apps;

import io.skymesh.core.RunFailedException;
import io.skymesh.runtime.console.Signals;
import java.io.Console;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Runs a command on a node as if the command were this process. It gets this process's streams and
 * signals, and its exit status is passed on.
 */
public final class Foreground {
  private Foreground() {}

  public static NodeHosts.Streams streams() {
    return Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent()
        ? NodeHosts.Streams.TERMINAL
        : NodeHosts.Streams.SHARED;
  }

  /** Runs the command, and returns its exit status. */
  public static int run(NodeHosts hosts, NodeHosts.ExecRequest request) {
    return run(hosts, request, new CompletableFuture<>());
  }

  /**
   * Runs the command, and kills it when {@code runEnded} completes. That is needed where a node
   * outlives its run, as under Helm.
   */
  public static int run(
      NodeHosts hosts, NodeHosts.ExecRequest request, CompletableFuture<?> runEnded) {
    NodeHosts.Launch launch = hosts.launch(request);
    try {
      launch.starter().prepare();
    } catch (IOException e) {
      throw new RunFailedException("cannot start the command", e);
    }
    CompletableFuture<Process> started = new CompletableFuture<>();
    for (NodeHosts.Signal signal :
        List.of(NodeHosts.Signal.HUP, NodeHosts.Signal.INT, NodeHosts.Signal.TERM)) {
      onSignal(signal.name(), () -> launch.signaller().accept(started.join(), signal));
    }
    try {
      started.complete(
          launch.starter().start(ProcessBuilder.Redirect.INHERIT, ProcessBuilder.Redirect.INHERIT));
    } catch (IOException e) {
      throw new RunFailedException("cannot start the command", e);
    }
    CompletableFuture.anyOf(runEnded, started.join().onExit()).join();
    if (started.join().isAlive()) {
      launch.signaller().accept(started.join(), NodeHosts.Signal.KILL);
    }
    return started.join().onExit().join().exitValue();
  }

  /** Has a task run on a signal. */
  public static void onSignal(String signal, Runnable task) {
    if (Signals.handle(signal, task).isEmpty()) {
      System.err.println("skymesh: warning: SIG" + signal + " will not reach the command");
    }
  }
}
