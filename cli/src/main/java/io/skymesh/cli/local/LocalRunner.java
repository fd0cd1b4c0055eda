package io.skymesh.cli.local;

import com.sun.management.UnixOperatingSystemMXBean;
import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.cli.run.ApiClient;
import io.skymesh.cli.run.RunRecord;
import io.skymesh.cli.run.RunWatch;
import io.skymesh.cli.run.Runner;
import io.skymesh.controller.live.Status;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;

/** Runs a {@link LocalMesh}. */
public final class LocalRunner implements Runner {
  /** Both ends of the connection to the controller. */
  private static final int DESCRIPTORS_PER_NODE = 2;

  private static final int OTHER_DESCRIPTORS = 64;

  private final InetSocketAddress api;

  public LocalRunner(InetSocketAddress api) {
    this.api = api;
  }

  @Override
  public Outcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    requireDescriptors(scenario.nodes().size());
    Rehearsal.holdIfNeeded(scenario, watch);
    RunRecord record = RunRecord.create("local", scenario.name());
    try (LocalMesh mesh = new LocalMesh(scenario, RunRecord.wireId(record.id()), api)) {
      record.announce(mesh.controller().url(), watch.progress());
      captures.attach(new ApiClient(mesh.controller().url()));
      Status last = watch.follow(mesh.startNodes()::status, captures);
      return new Outcome(mesh.controller().report().join(), last);
    } finally {
      record.delete();
    }
  }

  private static void requireDescriptors(int nodes) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean os) {
      int loops = 4 * Math.min(nodes, os.getAvailableProcessors());
      long needed =
          os.getOpenFileDescriptorCount()
              + (long) DESCRIPTORS_PER_NODE * nodes
              + loops
              + OTHER_DESCRIPTORS;
      if (needed > os.getMaxFileDescriptorCount()) {
        throw new RunFailedException(
            Words.format(
                "%s need %,d open files, and the limit is %,d; raise it with 'ulimit -n', or use"
                    + " --runtime sim",
                Words.count(nodes, "node"), needed, os.getMaxFileDescriptorCount()));
      }
    }
  }
}
