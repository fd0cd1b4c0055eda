package io.skymesh.runtime.apps;

import io.skymesh.core.RunFailedException;
import java.io.Console;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Runs a command on a node as if it were this process: with its streams, signals and status. */
public final class Foreground {
  private Foreground() {}

  public static NodeHosts.Streams streams() {
    return Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent()
        ? NodeHosts.Streams.TERMINAL
        : NodeHosts.Streams.SHARED;
  }

  /** Gives the command's exit status. */
  public static int run(NodeHosts hosts, NodeHosts.ExecRequest request) {
    return run(hosts, request, new CompletableFuture<>());
  }

  /** The same where a node outlives its run, whose end must then kill the command. */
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

  /** The JDK keeps this class for want of a public one, but its compiler warns of any mention. */
  public static void onSignal(String signal, Runnable task) {
    try {
      Class<?> signals = Class.forName("sun.misc.Signal");
      Class<?> handlers = Class.forName("sun.misc.SignalHandler");
      Object handler =
          Proxy.newProxyInstance(
              Foreground.class.getClassLoader(),
              new Class<?>[] {handlers},
              (_, _, _) -> {
                task.run();
                return "";
              });
      signals
          .getMethod("handle", signals, handlers)
          .invoke(null, signals.getConstructor(String.class).newInstance(signal), handler);
    } catch (ReflectiveOperationException e) {
      System.err.println("skymesh: warning: SIG" + signal + " will not reach the command");
    }
  }
}
