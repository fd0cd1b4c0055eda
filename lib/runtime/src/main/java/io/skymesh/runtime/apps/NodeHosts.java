package io.skymesh.runtime.apps;

import io.skymesh.core.air.MeshAddress;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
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
  record ExecRequest(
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

  /** Starts a process that stands for a command: it has its streams, and ends with its status. */
  interface Starter {
    /** Does ahead of time what would make the start late. */
    default void prepare() throws IOException {}

    /** Takes two files, or else {@code INHERIT} twice, which shares stdin too. */
    Process start(Redirect stdout, Redirect stderr) throws IOException;
  }

  /**
   * How to run a command.
   *
   * @param signaller given its process, signals the command and all that it has started
   */
  record Launch(Starter starter, BiConsumer<Process, Signal> signaller) {
    /** With a process of this host. */
    public static Launch of(ProcessBuilder builder, BiConsumer<Process, Signal> signaller) {
      return new Launch(
          (stdout, stderr) ->
              builder
                  .redirectInput(
                      stdout.file() == null
                          ? Redirect.INHERIT
                          : Redirect.from(new File("/dev/null")))
                  .redirectOutput(stdout)
                  .redirectError(stderr)
                  .start(),
          signaller);
    }
  }

  Launch launch(ExecRequest request);
}
