package io.skymesh.runtime.local;

import io.skymesh.report.figures.Findings;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.findings.RunConclusion;
import io.skymesh.runtime.host.HostLimits;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.Runner;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.util.List;

/** Runs a {@link LocalMesh}. */
public final class LocalRunner implements Runner {
  /** Both ends of a node's connection to the controller are in this process. */
  private static final int DESCRIPTORS_PER_NODE = 2;

  /** This is a lower bound. A node with many neighbours keeps more position reports. */
  private static final int HEAP_BYTES_PER_NODE = 30_000;

  private final InetSocketAddress api;

  public LocalRunner(InetSocketAddress api) {
    this.api = api;
  }

  @Override
  public RunOutcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    new HostLimits(scenario.nodes().size())
        .descriptors(DESCRIPTORS_PER_NODE)
        .heap(HEAP_BYTES_PER_NODE)
        .require();
    WarmUpRun.runIfNeeded(scenario, watch);
    RunRecord record = RunRecord.create("local", scenario.name());
    try (LocalMesh mesh =
        new LocalMesh(scenario, RunRecord.wireId(record.id()), "local", api, record.newKey())) {
      record.announce(mesh.controller().url(), watch.progress());
      ApiClient client = new ApiClient(mesh.controller().url());
      captures.attach(client);
      return RunConclusion.fetch(
          client,
          watch.follow(mesh.startNodes()::status, client, captures),
          scenario,
          Findings.NONE,
          List.of());
    } finally {
      record.delete();
    }
  }
}
