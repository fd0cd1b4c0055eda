package io.skymesh.cli.apps;

import io.skymesh.core.air.MeshAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The places where a runtime runs commands. */
public interface NodeHosts {
  /** What a command's streams are joined to. */
  enum Streams {
    /** Files, with no input. */
    FILES,
    /** Those of this process. */
    SHARED,
    /** Those of this process, which are a terminal. */
    TERMINAL
  }

  /** Signals that a command can be sent, with Linux's numbers. */
  enum Signal {
    HUP(1),
    INT(2),
    KILL(9),
    TERM(15);

    public final int number;

    Signal(int number) {
      this.number = number;
    }
  }

  /**
   * A command to run.
   *
   * @param command empty for the image's own
   * @param image null to run it where the node's daemon is
   * @param folder to run in, if the runtime shares this host's files
   */
  record Order(
      int node,
      List<String> command,
      @Nullable String image,
      Map<String, String> environment,
      Path folder,
      Streams streams) {
    /** What every command is told of its node. */
    public static Map<String, String> identity(int node, String id) {
      return Map.of("SKYMESH_NODE", id, "SKYMESH_ADDRESS", MeshAddress.text(node));
    }
  }

  /**
   * How to run a command. The builder's process stands for it: that has its streams, and ends with
   * its status.
   *
   * @param signaller given that process, signals the command and all that it has started
   */
  record Launch(ProcessBuilder builder, BiConsumer<Process, Signal> signaller) {}

  Launch launch(Order order);
}
