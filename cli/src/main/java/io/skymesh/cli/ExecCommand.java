package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.runtime.control.NodeExec;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.scenario.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skymesh exec}. */
@Command(
    name = "exec",
    customSynopsis = "skymesh exec [--run=ID | --release=NAME] [--image=IMAGE] NODE -- COMMAND...",
    description =
        "Runs a command on a node of a live run in netns, docker or helm, and ends with its"
            + " status.")
final class ExecCommand implements Callable<Integer> {

  @Option(names = "--run", paramLabel = "ID", description = "Which run, if several are live.")
  private @Nullable String run;

  @Option(
      names = "--image",
      paramLabel = "IMAGE",
      description = "For docker and helm: runs it in this image, on the node's network.")
  private @Nullable String image;

  @Mixin private ReleaseOptions named = new ReleaseOptions();

  @Parameters(index = "0", paramLabel = "NODE", description = "A node's id.")
  private String node = "";

  @Parameters(index = "1..*", paramLabel = "COMMAND", description = "A program and its arguments.")
  private List<String> command = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    if (command.isEmpty() && image == null) {
      throw new BadInputException("name a command, such as: skymesh exec NODE -- ping OTHER");
    }
    if (image != null) {
      App.requireImage(image);
    }
    NodeExec exec = new NodeExec(node, command, image);
    KubeTarget target = named.target();
    if (target != null) {
      if (run != null) {
        throw new BadInputException("give --run or --release, but not both");
      }
      return exec.inRelease(target);
    }
    return exec.inRun(run);
  }
}
