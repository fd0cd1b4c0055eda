package io.skymesh.runtime.helm.exec;

import io.skymesh.runtime.apps.Foreground;
import io.skymesh.runtime.helm.kube.PodStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** Puts this process's terminal in raw mode for a command in a pod, and restores it on closing. */
final class Terminal implements Closeable {
  private final String settings = stty("-g");

  Terminal(PodStream stream) {
    stty("raw", "-echo");
    sendSize(stream);
    Foreground.onSignal("WINCH", () -> sendSize(stream));
  }

  @Override
  public void close() {
    stty(settings);
  }

  private static void sendSize(PodStream stream) {
    String size = stty("size");
    if (size.matches("\\d{1,4} \\d{1,4}")) {
      byte[] json =
          size.replaceFirst("(.*) (.*)", "{\"Height\": $1, \"Width\": $2}")
              .getBytes(StandardCharsets.UTF_8);
      try {
        stream.send(PodStream.RESIZE, json, json.length);
      } catch (IOException _) {
        // The command has ended.
      }
    }
  }

  /** Without stty the command still runs, but gets its input line by line. */
  private static String stty(String... arguments) {
    try {
      Process stty =
          new ProcessBuilder(Stream.concat(Stream.of("stty"), Stream.of(arguments)).toList())
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      return new String(stty.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException _) {
      return "";
    }
  }
}
