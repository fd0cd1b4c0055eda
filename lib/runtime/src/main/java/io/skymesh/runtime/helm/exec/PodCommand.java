package io.skymesh.runtime.helm.exec;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.helm.kube.PodStream;
import io.skymesh.runtime.run.RunRecord;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs one command on a node under Helm. It prepares the command's container, starts and signals
 * the command, and cleans up afterwards.
 */
final class PodCommand implements NodeHosts.Starter {
  /**
   * Kubernetes does not forward signals to a command, so the command writes its process group to a
   * file.
   */
  private static final String WRITE_PID_AND_RUN =
      "echo $$ >\"$1\"; shift; while [ \"$1\" != -- ]; do export \"$1\"; shift; done; shift; ";

  /**
   * Searches the image's PATH explicitly, because BusyBox's shell would prefer its own applet to
   * the image's program.
   */
  private static final String FIND_IN_IMAGE =
      "case $1 in */*) ;; *) IFS=:; for d in $PATH; do if [ -f \"$d/$1\" -a -x \"$d/$1\" ]; then"
          + " p=$d/$1; shift; exec \"$p\" \"$@\"; fi; done; echo \"$1: not found\" >&2; exit 127;;"
          + " esac; ";

  private final NodePod pod;
  private final NodeHosts.ExecRequest request;
  private final String pidFile = NodePod.SHARED + "/" + RunRecord.newId();
  private volatile NodePod.@Nullable Container sleeper;

  /** The container that runs its image's own command. */
  private volatile NodePod.@Nullable Container entrypointContainer;

  PodCommand(NodePod pod, NodeHosts.ExecRequest request) {
    this.pod = pod;
    this.request = request;
  }

  /** Pulls the image and starts its container, so that the command can start on time. */
  @Override
  public synchronized void prepare() throws IOException {
    String image = request.image();
    if (image != null && (sleeper == null || !pod.isRunning(sleeper))) {
      sleeper = pod.startSleeper(image);
    }
  }

  @Override
  public Process start(Redirect stdout, Redirect stderr) throws IOException {
    OutputStream out = open(stdout, FileDescriptor.out);
    OutputStream err = open(stderr, FileDescriptor.err);
    List<Closeable> opened = new ArrayList<>(stdout.file() == null ? List.of() : List.of(out, err));
    try {
      prepare();
      return request.command().isEmpty()
          ? startEntrypoint(out, err, opened)
          : exec(out, err, opened);
    } catch (IOException | RunFailedException e) {
      release(opened);
      throw new IOException(RunFailedException.describe(e), e);
    }
  }

  /** Signals the command and all that it has started. */
  void signal(NodeHosts.Signal signal) {
    NodePod.Container container = entrypointContainer;
    tryScript(
        container != null
            ? signalAll("*" + container.id() + "*", signal)
            : "kill -" + signal + " -$(cat " + pidFile + ")");
  }

  private Process exec(OutputStream out, OutputStream err, List<Closeable> opened)
      throws IOException {
    List<String> line =
        new ArrayList<>(
            sleeper == null
                ? List.of("sh", "-c", WRITE_PID_AND_RUN + "exec \"$@\"")
                : List.of(
                    NodePod.BUSYBOX,
                    "sh",
                    "-c",
                    WRITE_PID_AND_RUN + FIND_IN_IMAGE + "exec \"$@\""));
    line.addAll(List.of("sh", pidFile));
    request.environment().forEach((name, value) -> line.add(name + "=" + value));
    line.add("--");
    line.addAll(request.command());
    PodStream stream = pod.exec(container(), line, request.streams());
    if (request.streams() == NodeHosts.Streams.TERMINAL) {
      opened.add(new Terminal(stream));
    }
    if (request.streams() != NodeHosts.Streams.FILES) {
      Thread.ofPlatform().daemon().start(() -> sendInput(stream));
    }
    return new PodProcess(
        () -> PodProcess.follow(stream, out, err), err, stream::close, () -> release(opened));
  }

  /**
   * Runs the image's own command. Kubernetes keeps one log for a container, so both streams go to
   * stdout.
   */
  private Process startEntrypoint(OutputStream out, OutputStream err, List<Closeable> opened)
      throws IOException {
    NodePod.Container container =
        pod.start(Objects.requireNonNull(request.image()), List.of(), request.environment());
    entrypointContainer = container;
    InputStream log = pod.log(container);
    return new PodProcess(
        () -> {
          log.transferTo(out);
          return pod.exitStatus(container);
        },
        err,
        () -> close(log),
        () -> release(opened));
  }

  private static void sendInput(PodStream stream) {
    try {
      stream.send(PodStream.STDIN, System.in);
      if (!stream.closeInput()) {
        System.err.println(
            "skymesh: warning: a cluster before Kubernetes 1.30 cannot tell the command that its"
                + " input has ended");
      }
    } catch (IOException _) {
      // The command has ended.
    }
  }

  /**
   * Closes the streams and ends the image's container, which Docker would also remove when its
   * command ends.
   */
  private void release(List<Closeable> opened) {
    opened.forEach(PodCommand::close);
    if (sleeper != null) {
      Thread remover =
          Thread.startVirtualThread(() -> tryScript(signalAll("\"$own\"", NodeHosts.Signal.KILL)));
      try {
        // A scheduled app does not wait, because its end is timed and the controller keeps running.
        // 'skymesh exec' must wait, because its process is about to exit.
        remover.join(
            request.streams() == NodeHosts.Streams.FILES ? Duration.ZERO : Duration.ofSeconds(5));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Returns a script that signals the processes whose cgroup matches a shell pattern. With cgroup
   * v2, a container sees its own cgroup as "/". Only the cgroups of other containers appear under
   * names that contain their ids.
   */
  private static String signalAll(String pattern, NodeHosts.Signal signal) {
    return Text.format(
        "own=$(%1$s cat /proc/$$/cgroup); kill -%2$s $(for f in /proc/[0-9]*/cgroup; do p=${f%%/*};"
            + " p=${p##*/}; [ $p = $$ ] || case $(%1$s cat $f) in %3$s) echo $p;; esac; done)",
        NodePod.BUSYBOX, signal, pattern);
  }

  private String container() {
    NodePod.Container container = sleeper;
    return container == null ? NodePod.DAEMON : container.name();
  }

  private void tryScript(String script) {
    try {
      pod.script(container(), script);
    } catch (IOException _) {
      // The container has ended, or cannot be reached; the command's status will show which.
    }
  }

  private static OutputStream open(Redirect redirect, FileDescriptor shared) throws IOException {
    return redirect.file() == null
        ? new FileOutputStream(shared)
        : new FileOutputStream(redirect.file());
  }

  private static void close(Closeable stream) {
    try {
      stream.close();
    } catch (IOException _) {
      // Nothing was buffered, so a failure to close loses no data.
    }
  }
}
