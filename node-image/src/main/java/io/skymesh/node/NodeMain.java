package io.skymesh.node;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.Sockets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/**
 * The entry point of the node image: {@code NodeMain CONTROLLER_HOST:PORT ADDRESS
 * METRICS_HOST:PORT}.
 */
public final class NodeMain {
  private NodeMain() {}

  public static void main(String[] args) {
    try {
      if (args.length != 3 || !args[1].matches("\\d{1,5}")) {
        throw new BadInputException("expected CONTROLLER_HOST:PORT NODE_NUMBER METRICS_HOST:PORT");
      }
      List<Integer> addresses = List.of(Integer.parseInt(args[1]));
      try (NodeServer server =
          new NodeServer(
              Sockets.loops("air", 1), Sockets.parse(args[0]), addresses, Sockets.parse(args[2]))) {
        server.done().join();
      }
    } catch (BadInputException e) {
      exit(2, e);
    } catch (RunFailedException e) {
      exit(1, e);
    } catch (CompletionException e) {
      exit(1, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static void exit(int status, Throwable cause) {
    System.err.println("skymesh node: " + RunFailedException.describe(cause));
    System.exit(status);
  }
}
