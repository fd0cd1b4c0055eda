package io.skymesh.node;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.net.Sockets;
import io.skymesh.node.device.DeviceOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of the node image.
 *
 * <pre>
 * NodeMain CONTROLLER_HOST:PORT NODE_NUMBER METRICS_HOST:PORT [OPTION]...
 *   --devices          offers a TUN or TAPs to applications
 *   --namespace=FILE   in that network namespace
 *   --hosts=FILE       and puts the nodes' names in that file
 *   --linger=SECONDS   stays after the run, so that a container's applications can end in order
 * </pre>
 */
public final class NodeMain {
  private static final Pattern OPTION =
      Pattern.compile("--devices|--(namespace|hosts)=.+|--linger=\\d{1,5}");

  private NodeMain() {}

  public static void main(String[] args) throws InterruptedException {
    try {
      if (args.length < 3 || !args[1].matches("\\d{1,5}")) {
        throw new BadInputException("expected CONTROLLER_HOST:PORT NODE_NUMBER METRICS_HOST:PORT");
      }
      Map<String, String> options = options(List.of(args).subList(3, args.length));
      DeviceOptions devices =
          options.containsKey("--devices")
              ? new DeviceOptions(path(options.get("--namespace")), path(options.get("--hosts")))
              : null;
      try (NodeServer server =
          new NodeServer(
              Sockets.loops("air", 1),
              Sockets.parse(args[0]),
              List.of(Integer.parseInt(args[1])),
              Sockets.parse(args[2]),
              devices)) {
        server.done().join();
      }
      Thread.sleep(Duration.ofSeconds(Long.parseLong(options.getOrDefault("--linger", "0"))));
    } catch (BadInputException e) {
      exit(2, e);
    } catch (RunFailedException e) {
      exit(1, e);
    } catch (CompletionException e) {
      exit(1, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static Map<String, String> options(List<String> words) {
    Map<String, String> options = new HashMap<>();
    for (String word : words) {
      if (!OPTION.matcher(word).matches()) {
        throw new BadInputException("unknown option " + Words.quote(word));
      }
      String[] parts = word.split("=", 2);
      options.put(parts[0], parts[parts.length - 1]);
    }
    return options;
  }

  private static @Nullable Path path(@Nullable String text) {
    return text == null ? null : Path.of(text);
  }

  private static void exit(int status, Throwable cause) {
    System.err.println("skymesh node: " + RunFailedException.describe(cause));
    System.exit(status);
  }
}
