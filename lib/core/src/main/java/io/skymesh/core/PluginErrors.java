package io.skymesh.core;

import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Words the failures of plug-ins, in the same way for every kind. It finds a user's code in a stack
 * trace after the failure, so that calls to a plug-in cost nothing extra.
 */
public final class PluginErrors {
  private static final int MAX_FRAMES = 3;

  /** What a message calls each plug-in that a user has added, by the plug-in's class. */
  private static final Map<Class<?>, String> USER_PLUGINS = new ConcurrentHashMap<>();

  private PluginErrors() {}

  /** Records a user's plug-in under a title such as "the routing protocol 'gossip'". */
  public static void register(Class<?> plugin, String title) {
    USER_PLUGINS.put(plugin, title);
  }

  /** Refuses a null result, where the caller catches exceptions and {@link #describe}s them. */
  public static <T> T requireResult(@Nullable T result, String method) {
    if (result == null) {
      throw new NullResultException(method + " returned null");
    }
    return result;
  }

  /** Refuses a null result with an error that names the plug-in by its kind and name. */
  public static <T> T requireResult(@Nullable T result, String method, String kind, String name) {
    if (result == null) {
      throw new RunFailedException(
          "the " + kind + " " + Text.quote(name) + " failed: " + method + " returned null");
    }
    return result;
  }

  /** Describes what a plug-in has thrown, with the first frames of the user's own code. */
  public static String describe(Throwable thrown) {
    if (thrown instanceof NullResultException) {
      return RunFailedException.describe(thrown);
    }
    List<StackTraceElement> own = userFrames(thrown);
    List<StackTraceElement> frames = own.isEmpty() ? List.of(thrown.getStackTrace()) : own;
    return thrown + " at " + frames.stream().limit(MAX_FRAMES).toList();
  }

  /** The message for an exception that has passed through a user's plug-in; otherwise empty. */
  public static Optional<String> attribute(Throwable thrown) {
    List<StackTraceElement> frames = userFrames(thrown);
    if (frames.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(owner(frames) + " failed: " + describe(thrown));
  }

  /** A class that is not nested in a plug-in can belong to any plug-in of its jar. */
  private static String owner(List<StackTraceElement> frames) {
    for (StackTraceElement frame : frames) {
      for (Map.Entry<Class<?>, String> plugin : USER_PLUGINS.entrySet()) {
        if ((frame.getClassName() + "$").startsWith(plugin.getKey().getName() + "$")) {
          return plugin.getValue();
        }
      }
    }
    return USER_PLUGINS.entrySet().stream()
        .filter(plugin -> inSameJar(frames.getFirst(), plugin.getKey()))
        .map(Map.Entry::getValue)
        .sorted()
        .collect(Collectors.joining(" or "));
  }

  private static List<StackTraceElement> userFrames(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> USER_PLUGINS.keySet().stream().anyMatch(type -> inSameJar(frame, type)))
        .toList();
  }

  private static boolean inSameJar(StackTraceElement frame, Class<?> plugin) {
    try {
      Class<?> type = Class.forName(frame.getClassName(), false, plugin.getClassLoader());
      CodeSource jar = type.getProtectionDomain().getCodeSource();
      return jar != null && jar.equals(plugin.getProtectionDomain().getCodeSource());
    } catch (ClassNotFoundException | LinkageError _) {
      return false;
    }
  }

  private static final class NullResultException extends RuntimeException {
    NullResultException(String message) {
      super(message);
    }
  }
}
