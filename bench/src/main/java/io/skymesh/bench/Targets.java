package io.skymesh.bench;

import io.skymesh.cli.Main;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Fidelity;
import io.skymesh.report.Report;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures Skymesh against its targets, with each baseline taken in the same run. */
@Command(
    name = "bench/targets",
    mixinStandardHelpOptions = true,
    description = "Measures speed and timing beside socat and ns-3.")
public final class Targets implements Callable<Integer> {
  private static final List<String> MEASURES = List.of("hop", "chain", "replay", "sim", "scale");
  private static final String STATIC = "static.yaml";
  private static final String TCP = "([\\d.]+) Mbits/sec +receiver\n\niperf Done";
  private static final String PING = "time=([\\d.]+) ms";

  /** The echo of 84 bytes over the 111.2 km of hop.yaml; air time is under a microsecond. */
  private static final double MODELLED_PING_MS = 2 * 111.2 / 299.792458;

  @Parameters(
      paramLabel = "MEASURE",
      description = "hop, chain, replay, sim or scale (default: all).")
  private List<String> chosen = new ArrayList<>();

  @Option(
      names = "--tracks",
      paramLabel = "FILE",
      description = "The aircraft of replay (default: 2,246 generated airliners).")
  private @Nullable Path tracks;

  @Option(names = "--time-scale", paramLabel = "N", description = "That of replay (default: 1).")
  private double timeScale = 1;

  public static void main(String[] args) {
    Main.exit(new Targets(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (String measure : chosen) {
      if (!MEASURES.contains(measure)) {
        throw new BadInputException(Text.unknown("measure", measure, MEASURES));
      }
    }
    for (String measure : chosen.isEmpty() ? MEASURES : chosen) {
      try (Workbench work = new Workbench()) {
        switch (measure) {
          case "hop" -> hop(work);
          case "chain" -> chain(work);
          case "replay" -> replay(work);
          case "sim" -> sim(work);
          default -> scale(work);
        }
      }
    }
    return 0;
  }

  private static void hop(Workbench work) throws IOException, InterruptedException {
    String tunnel = work.command("", List.of(work.bench.resolve("tunnel").toString())).text();
    String verdict = work.run("hop.yaml", "netns").report().fidelity().verdict();
    String two = work.appsOutput();
    String crowdVerdict =
        work.run(
                "hop.yaml",
                "netns",
                "nodes.2={generate: grid, count: 148, centre: {lat: 0, lon: 0}, area: {width:"
                    + " 3900km, height: 3900km}}")
            .report()
            .fidelity()
            .verdict();
    String crowd = work.appsOutput();
    double tcp = median(two, TCP);
    row(
        tcp >= median(tunnel, TCP),
        "TCP over one hop: %.0f Mbit/s (%s); socat %.0f",
        tcp,
        verdict,
        median(tunnel, TCP));
    row(
        median(crowd, TCP) >= 0.7 * tcp,
        "with 148 idle nodes: %.0f Mbit/s (%s), or %.0f%%",
        median(crowd, TCP),
        crowdVerdict,
        100 * median(crowd, TCP) / tcp);
    double beyondMs = median(two, PING) - MODELLED_PING_MS;
    row(
        beyondMs <= median(tunnel, PING),
        "ping p50 beyond the model: %.3f ms, and %.3f with the idle nodes; socat's whole %.3f",
        beyondMs,
        median(crowd, PING) - MODELLED_PING_MS,
        median(tunnel, PING));
  }

  private static void chain(Workbench work) throws IOException, InterruptedException {
    Report live = work.run("chain.yaml", "local").report();
    Report model = work.run("chain.yaml", "sim").report();
    double minMs = live.distributions().delayMs().getFirst();
    row(
        live.delayMs().p50() <= 1.1 * model.delayMs().p50()
            && minMs >= model.distributions().delayMs().getFirst(),
        "%.0f hops: p50 %.3f ms, least %.3f (%s); modelled %.3f",
        live.hops().mean(),
        live.delayMs().p50(),
        minMs,
        live.fidelity().verdict(),
        model.delayMs().p50());
  }

  private void replay(Workbench work) throws IOException, InterruptedException {
    Report report =
        work.run(
                "replay.yaml",
                "local",
                tracks == null
                    ? "nodes.0={generate: airline, count: 2246}"
                    : "nodes.0.tracks=" + tracks,
                "traffic.0.pairs=1000",
                "timeScale=" + timeScale)
            .report();
    Fidelity fidelity = report.fidelity();
    row(
        timeScale == 1 && fidelity.verdict().equals("ok"),
        "%,d aircraft at timeScale %s: %s, %.2f%% delivered, lateness p99 %,d us, %,d host drops"
            + " %s",
        report.nodes(),
        Text.number(timeScale),
        fidelity.verdict(),
        100 * report.deliveryRatio(),
        fidelity.latenessUs().p99(),
        fidelity.hostDrops(),
        fidelity.reasons());
  }

  private static void sim(Workbench work) throws IOException, InterruptedException {
    Workbench.Run ours = work.run(STATIC, "sim");
    Workbench.Output theirs = Ns3.run(work, STATIC, ours.report());
    double rate = ours.report().frames().data() / ours.wallS();
    double theirRate = Long.parseLong(theirs.text().strip()) / theirs.wallS();
    row(
        rate >= 50 * theirRate,
        "sim: %,.0f hops/s in %.1f s; ns-3 %,.0f in %.1f s; %.1f times",
        rate,
        ours.wallS(),
        theirRate,
        theirs.wallS(),
        rate / theirRate);
  }

  private static void scale(Workbench work) throws IOException, InterruptedException {
    double baseS = work.run(STATIC, "sim").wallS();
    double wideS =
        work.run(
                STATIC, "sim", "nodes.0.count=5000", "nodes.0.area={width: 5692km, height: 5692km}")
            .wallS();
    row(
        wideS <= 12 * baseS,
        "ten times the nodes: %.1f s against %.1f, or %.1f times",
        wideS,
        baseS,
        wideS / baseS);
    double longS = work.run(STATIC, "sim", "duration=600s").wallS();
    row(longS <= 12 * baseS, "ten times the duration: %.1f s, or %.1f times", longS, longS / baseS);
    Simulation simulation =
        new Simulation(Scenarios.load(work.bench.resolve(STATIC), List.of("duration=601s")));
    double earlyMb = liveHeapMb(simulation, Nanos.MINUTE);
    double lateMb = liveHeapMb(simulation, 10 * Nanos.MINUTE);
    row(lateMb <= 1.1 * earlyMb, "live heap: %.1f MB at 60 s, %.1f MB at 600 s", earlyMb, lateMb);
  }

  private static double liveHeapMb(Simulation simulation, long atNs) {
    try {
      simulation.runUntil(atNs);
      ManagementFactory.getMemoryMXBean().gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    } finally {
      Reference.reachabilityFence(simulation);
    }
  }

  private static double median(String text, String pattern) {
    double[] values =
        Pattern.compile(pattern)
            .matcher(text)
            .results()
            .mapToDouble(match -> Double.parseDouble(match.group(1)))
            .sorted()
            .toArray();
    if (values.length == 0) {
      throw new RunFailedException("iperf3 or ping gave no result");
    }
    return values[values.length / 2];
  }

  private static void row(boolean met, String pattern, Object... values) {
    System.out.println((met ? "met     " : "MISSED  ") + Text.format(pattern, values));
  }
}
