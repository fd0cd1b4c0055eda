package io.skymesh.cli;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.Json;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.run.RunRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Runs a command against a stand-in for a live run, so that the launcher can cache the classes that
 * such a command loads. This is internal.
 */
public final class ClientTraining {
  private ClientTraining() {}

  public static void main(String[] args) throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, Sockets.LOOPBACK);
        Progress progress = Progress.onStandardError()) {
      Thread.ofPlatform().daemon().start(() -> answerOnce(server));
      RunRecord record =
          RunRecord.create("local", "training")
              .announce("http://127.0.0.1:" + server.getLocalPort(), progress);
      Main.execute(new Main(), args);
      record.delete();
    }
  }

  private static void answerOnce(ServerSocket server) {
    byte[] body = Json.compact(Status.unloaded(List.of(), List.of()));
    String head = "HTTP/1.1 200 OK\r\nContent-Length: " + body.length + "\r\n\r\n";
    try (Socket client = server.accept()) {
      client.getOutputStream().write(head.getBytes(StandardCharsets.US_ASCII));
      client.getOutputStream().write(body);
      client.getInputStream().readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
