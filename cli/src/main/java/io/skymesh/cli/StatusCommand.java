package io.skymesh.cli;

import io.skymesh.controller.live.status.StatusText;
import io.skymesh.runtime.client.ApiClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code skymesh status}. */
@Command(name = "status", description = "Shows how a live run is going.")
final class StatusCommand implements Runnable {

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Mixin private AnswerFormat format = new AnswerFormat();

  @Override
  public void run() {
    ApiClient client = live.client();
    format.print(client.status(), status -> StatusText.of(status, client.place()));
  }
}
