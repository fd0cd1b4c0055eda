package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.runtime.control.TrackUpload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code skymesh upload}. */
@Command(
    name = "upload",
    description = "Sends track files to a controller under Helm that waits for them.")
final class UploadCommand implements Runnable {

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Named as in the scenario.")
  private List<Path> files = new ArrayList<>();

  @Override
  public void run() {
    for (Path file : files) {
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw new BadInputException("cannot read the file " + Text.quote(file.toString()));
      }
    }
    TrackUpload.send(live.client(), files);
  }
}
