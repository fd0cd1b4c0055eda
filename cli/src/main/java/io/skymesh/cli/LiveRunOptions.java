package io.skymesh.cli;

import io.skymesh.cli.run.ApiClient;
import io.skymesh.cli.run.RunRecord;
import io.skymesh.core.RunFailedException;
import io.skymesh.net.Sockets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that choose a live run . */
final class LiveRunOptions {
  @Option(names = "--run", paramLabel = "ID", description = "Which run, if several are live.")
  private @Nullable String run;

  @Option(
      names = "--api",
      paramLabel = "HOST:PORT",
      description = "A controller that was not started by 'run' on this host.")
  private @Nullable String api;

  ApiClient client() {
    if (api != null) {
      return new ApiClient(
          "http://" + Sockets.format(Sockets.parse(api.replaceAll("^http://|/$", ""))));
    }
    RunRecord record = RunRecord.chooseLive(run);
    if (record.url() == null) {
      throw new RunFailedException("run " + record.id() + " is still starting its controller");
    }
    return new ApiClient(record.url(), record.readKey());
  }
}
