package io.skymesh.runtime.apps;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.MeshIpv6;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs commands on the nodes of a run. Each runtime whose nodes have their own network implements
 * this interface.
 */
public interface NodeHosts {
  /** Where a command's standard streams are connected. */
  enum Streams {
    /** The output goes to files, and there is no input. */
    FILES,
    /** The command shares the streams of this process. */
    SHARED,
    /** The command shares the streams of this process, and they are a terminal. */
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
   * A command to run on a node.
   *
   * @param command empty to run the image's own command
   * @param image null to run the command where the node's daemon is
   * @param folder the working directory, if the runtime shares this host's files
   */
  record ExecRequest(
      int node,
      List<String> command,
      @Nullable String image,
      Map<String, String> environment,
      Path folder,
      Streams streams) {
    /** Returns the environment variables that tell a command which node it is on. */
    public static Map<String, String> identity(int node, String id) {
      return Map.of(
          "SKYMESH_NODE",
          id,
          "SKYMESH_ADDRESS",
          MeshAddress.text(node),
          "SKYMESH_ADDRESS6",
          MeshIpv6.of(node).text());
    }
  }

  /**
   * Starts a local process that represents a command. The process has the command's streams, and
   * ends with the command's status.
   */
  interface Starter {
    /**
     * Does slow preparation ahead of time, such as pulling an image, so that the command starts on
     * time.
     */
    default void prepare() throws IOException {}

    /**
     * Starts the command. The arguments are two files, or else both are {@code INHERIT}, in which
     * case stdin is shared too.
     */
    Process start(Redirect stdout, Redirect stderr) throws IOException;
  }

  /**
   * The means to start a command and to signal it.
   *
   * @param signaller sends a signal to the command and to every process that the command has
   *     started
   */
  record Launch(Starter starter, BiConsumer<Process, Signal> signaller) {
    /** Returns a launch that starts a process on this host. */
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
