package io.skymesh.runtime.helm.exec;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.helm.kube.PodStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;

/**
 * Presents a command in a pod as a {@link Process} of this host. The output goes to the streams
 * that were given at the start, so this process's own streams are empty.
 */
final class PodProcess extends Process {
  /** The exit status when the command's own status is unknown. ssh uses the same number. */
  static final int CONTACT_LOST = 255;

  private static final int KILLED = 137;

  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Runnable disconnect;

  /** Copies a command's output until the command ends, and returns its exit status. */
  interface OutputCopier {
    int follow() throws IOException;
  }

  /**
   * Follows a command that has been started.
   *
   * @param disconnect makes the copier return
   * @param onEnd runs before the process is seen to have ended
   */
  PodProcess(OutputCopier copier, OutputStream err, Runnable disconnect, Runnable onEnd) {
    this.disconnect = disconnect;
    Thread.startVirtualThread(
        () -> {
          int result = CONTACT_LOST;
          try {
            result = copier.follow();
          } catch (IOException | RunFailedException e) {
            PrintStream note = new PrintStream(err, true, StandardCharsets.UTF_8);
            note.println("skymesh: " + RunFailedException.describe(e));
          } finally {
            onEnd.run();
            status.complete(result);
          }
        });
  }

  /** Copies the output of an exec, and returns the command's exit status. */
  static int follow(PodStream stream, OutputStream out, OutputStream err) throws IOException {
    try (stream) {
      for (PodStream.Message message = stream.receive();
          message != null;
          message = stream.receive()) {
        if (message.channel() == PodStream.STATUS) {
          return exitStatus(Json.read(message.bytes(), JsonNode.class));
        }
        OutputStream to = message.channel() == PodStream.STDOUT ? out : err;
        to.write(message.bytes());
        to.flush();
      }
    }
    throw new IOException("lost contact with the command's pod, so its status is unknown");
  }

  private static int exitStatus(JsonNode status) throws IOException {
    if (status.path("status").asText().equals("Success")) {
      return 0;
    }
    for (JsonNode cause : status.path("details").path("causes")) {
      if (cause.path("reason").asText().equals("ExitCode")) {
        return cause.path("message").asInt(CONTACT_LOST);
      }
    }
    throw new IOException(Text.printable(status.path("message").asText()));
  }

  @Override
  public OutputStream getOutputStream() {
    return OutputStream.nullOutputStream();
  }

  @Override
  public InputStream getInputStream() {
    return InputStream.nullInputStream();
  }

  @Override
  public InputStream getErrorStream() {
    return InputStream.nullInputStream();
  }

  @Override
  public int waitFor() {
    return status.join();
  }

  @Override
  public CompletableFuture<Process> onExit() {
    return status.thenApply(_ -> this);
  }

  @Override
  public boolean isAlive() {
    return !status.isDone();
  }

  @Override
  public int exitValue() {
    if (isAlive()) {
      throw new IllegalThreadStateException("the command is still running");
    }
    return status.join();
  }

  /** Stops following the command. Only a signal in the pod can end the command itself. */
  @Override
  public void destroy() {
    if (status.complete(KILLED)) {
      disconnect.run();
    }
  }
}
