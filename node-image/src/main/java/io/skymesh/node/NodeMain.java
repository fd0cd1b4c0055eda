package io.skymesh.node;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.net.role.RoleHost;
import io.skymesh.net.socket.Sockets;
import io.skymesh.node.device.DeviceOptions;
import io.skymesh.node.device.NodeNetwork;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of the node image.
 *
 * <pre>
 * NodeMain CONTROLLER_HOST:PORT NUMBER METRICS_HOST:PORT [OPTION]...
 *   NUMBER             of the node; or a StatefulSet's pod name, which ends in one
 *   --pack=COUNT       runs this many nodes, from NUMBER times COUNT on
 *   --devices          offers a TUN or TAPs to applications
 *   --namespace=FILE   in that network namespace
 *   --hosts=FILE       and puts the nodes' names in that file
 *   --linger           stays after the run for as long as the controller does
 * NodeMain --relay-settings   only sets the kernel up for external routing, which takes privilege
 * </pre>
 */
public final class NodeMain {
  private static final Pattern NUMBER = Pattern.compile("(?:.*-)?(\\d{1,5})");
  private static final Pattern OPTION =
      Pattern.compile("--devices|--linger|--(namespace|hosts)=.+|--pack=[1-9]\\d{0,2}");

  private NodeMain() {}

  public static void main(String[] args) {
    // Netty would otherwise search every jar for three other logging libraries.
    InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
    try {
      if (List.of(args).equals(List.of("--relay-settings"))) {
        NodeNetwork.prepareToRelay();
        return;
      }
      Matcher number = NUMBER.matcher(args.length < 3 ? "" : args[1]);
      if (!number.matches()) {
        throw new BadInputException("expected CONTROLLER_HOST:PORT NODE_NUMBER METRICS_HOST:PORT");
      }
      Map<String, String> options = options(List.of(args).subList(3, args.length));
      int pack = Integer.parseInt(options.getOrDefault("--pack", "1"));
      int first = Integer.parseInt(number.group(1)) * pack;
      DeviceOptions devices =
          options.containsKey("--devices")
              ? new DeviceOptions(path(options.get("--namespace")), path(options.get("--hosts")))
              : null;
      try (NodeServer server =
          new NodeServer(
              Sockets.loops("air", 1),
              Sockets.parse(args[0]),
              IntStream.range(first, first + pack).boxed().toList(),
              Sockets.parse(args[2]),
              devices)) {
        if (options.containsKey("--linger")) {
          RoleHost.linger(server.done(), server.controllerGone());
        } else {
          server.done().join();
        }
      }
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
        throw new BadInputException("unknown option " + Text.quote(word));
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
