package io.skymesh.runtime.console;

import java.lang.reflect.Proxy;
import java.util.Optional;

/**
 * Installs signal handlers. The JDK has no public API for that, and {@code sun.misc.Signal} is
 * reached by reflection because the compiler warns about any direct use.
 */
public final class Signals {
  private Signals() {}

  /**
   * Has a task run on a signal. Returns what puts the earlier handler back, unless this has failed.
   */
  public static Optional<Runnable> handle(String signal, Runnable task) {
    try {
      Object handler =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {Class.forName("sun.misc.SignalHandler")},
              (_, _, _) -> {
                task.run();
                return "";
              });
      return install(signal, handler).map(earlier -> () -> install(signal, earlier));
    } catch (ClassNotFoundException _) {
      return Optional.empty();
    }
  }

  private static Optional<Object> install(String signal, Object handler) {
    try {
      Class<?> signals = Class.forName("sun.misc.Signal");
      return Optional.ofNullable(
          signals
              .getMethod("handle", signals, Class.forName("sun.misc.SignalHandler"))
              .invoke(null, signals.getConstructor(String.class).newInstance(signal), handler));
    } catch (ReflectiveOperationException _) {
      return Optional.empty();
    }
  }
}
