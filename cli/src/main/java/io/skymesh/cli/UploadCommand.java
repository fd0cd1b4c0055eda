package io.skymesh.cli;

import io.skymesh.cli.run.ApiClient;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Words;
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
        throw new BadInputException("cannot read the file " + Words.quote(file.toString()));
      }
    }
    ApiClient client = live.client();
    for (Path file : files) {
      client.upload(file, String.valueOf(file.getFileName()));
      System.out.println("Uploaded " + file);
    }
  }
}
