package io.skymesh.runtime.netns;

import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.live.status.Status;
import io.skymesh.runtime.apps.ScheduledApps;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.findings.RunConclusion;
import io.skymesh.runtime.host.HostLimits;
import io.skymesh.runtime.local.LocalMesh;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.Runner;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs each node as a process with its own namespaces, and the other roles in this process. */
public final class NetnsRunner implements Runner {
  /** Each node takes pipes to its two processes, and a connection to the controller. */
  private static final int DESCRIPTORS_PER_NODE = 4;

  private final InetSocketAddress api;
  private final ScheduledApps apps;
  private @Nullable NetnsHosts hosts;

  public NetnsRunner(InetSocketAddress api, ScheduledApps apps) {
    this.api = api;
    this.apps = apps;
  }

  @Override
  public RunOutcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    int nodes = scenario.nodes().size();
    new HostLimits(nodes)
        .descriptors(DESCRIPTORS_PER_NODE)
        .memory(HostLimits.ownMemoryBytes())
        .freeMemory()
        .neighbours(scenario.config().network().external() ? HostLimits.NEIGHBOURS_PER_RELAY : 0)
        .require();
    List<String> unshareFlags = NodeNamespace.unshareFlags();
    RunRecord record = RunRecord.create("netns", scenario.name());
    try (LocalMesh mesh =
            new LocalMesh(scenario, RunRecord.wireId(record.id()), "netns", api, record.newKey());
        NodeProcesses processes =
            new NodeProcesses(
                scenario, unshareFlags, mesh.controller().controlAddress(), watch.progress())) {
      RunRecord announced = record.announce(mesh.controller().url(), watch.progress());
      ApiClient client = new ApiClient(mesh.controller().url());
      captures.attach(client);
      try {
        Status last =
            watch.follow(
                () -> supervise(mesh.controller(), processes, announced, scenario),
                client,
                captures);
        return RunConclusion.fetch(client, last, scenario, apps.findings(), apps.ended());
      } finally {
        apps.finish();
      }
    } finally {
      record.delete();
    }
  }

  private Status supervise(
      ControllerServer controller, NodeProcesses processes, RunRecord record, Scenario scenario) {
    Status status = controller.status();
    if (hosts != null) {
      apps.follow(status, hosts);
    }
    if (status.failure() == null) {
      processes.supervise(status);
    }
    List<Long> holders = hosts == null ? processes.holders() : null;
    if (holders != null) {
      hosts = new NetnsHosts(holders);
      record.noteNodes(scenario.ids(), holders);
    }
    return status;
  }
}
