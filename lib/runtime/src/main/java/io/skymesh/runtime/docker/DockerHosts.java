package io.skymesh.runtime.docker;

import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.run.RunRecord;
import java.util.ArrayList;
import java.util.List;

/** Runs commands in a run's node containers, or in containers that share their networks. */
public record DockerHosts(String runId) implements NodeHosts {
  @Override
  public Launch launch(ExecRequest request) {
    String node = Containers.nodeName(runId, request.node());
    String token = RunRecord.newId();
    String image = request.image();
    List<String> line = new ArrayList<>(List.of(image == null ? "exec" : "run"));
    if (request.streams() != Streams.FILES) {
      line.add("--interactive");
    }
    if (request.streams() == Streams.TERMINAL) {
      line.add("--tty");
    }
    request.environment().forEach((name, value) -> line.add("--env=" + name + "=" + value));
    if (image == null) {
      // docker exec does not forward signals, so the command writes its process group to a file.
      String pidFile = "/tmp/.skymesh-" + token;
      line.addAll(List.of(node, "sh", "-c", "echo $$ >" + pidFile + "; exec \"$@\"", "sh"));
      line.addAll(request.command());
      return Launch.of(
          builder(line, request),
          (_, signal) ->
              Docker.attempt(
                  List.of(
                      "exec", node, "sh", "-c", "kill -" + signal + " -$(cat " + pidFile + ")")));
    }
    String name = "skymesh-" + runId + "-app-" + token;
    line.addAll(
        List.of(
            "--rm",
            "--init",
            "--env=TINI_KILL_PROCESS_GROUP=1",
            "--name=" + name,
            "--label=" + Docker.RUN_LABEL + "=" + runId,
            "--network=container:" + node,
            "--cap-add=NET_ADMIN",
            "--security-opt=no-new-privileges"));
    if (!request.command().isEmpty()) {
      line.add("--entrypoint=" + request.command().getFirst());
    }
    line.add(image);
    request.command().stream().skip(1).forEach(line::add);
    return Launch.of(
        builder(line, request),
        (_, signal) -> Docker.attempt(List.of("kill", "--signal=" + signal, name)));
  }

  /**
   * Without a terminal, the Docker client runs in its own session, so that it does not get a Ctrl-C
   * that is meant for the command.
   */
  private static ProcessBuilder builder(List<String> arguments, ExecRequest request) {
    boolean detach = Sockets.hasEpoll() && request.streams() != Streams.TERMINAL;
    List<String> line = new ArrayList<>(detach ? List.of("setsid", "docker") : List.of("docker"));
    line.addAll(arguments);
    return new ProcessBuilder(line);
  }
}
