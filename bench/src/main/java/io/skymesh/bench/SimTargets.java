package io.skymesh.bench;

import static io.skymesh.bench.Targets.row;

import io.skymesh.core.Json;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.runtime.host.Installation;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.runtime.sim.Simulation;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The targets of {@code sim}. Every time is that of the whole process. */
final class SimTargets {
  private static final String STATIC = "static.yaml";

  /** ns-3's OLSR is stopped after this many times Skymesh's time. */
  private static final int OLSR_PATIENCE = 10;

  private SimTargets() {}

  static void ns3(Workbench work) throws IOException, InterruptedException {
    Workbench.Run ours = work.run(STATIC, "sim", "duration=600s");
    Workbench.Output theirs = Ns3.mesh(work, STATIC, ours.report());
    double rate = ours.report().frames().data() / ours.wallS();
    double theirRate = Long.parseLong(theirs.text().strip()) / theirs.wallS();
    row(
        rate >= 20 * theirRate,
        "still nodes for 600 s: %,.0f hops/s in %.1f s; ns-3 %,.0f in %.1f s; %.1f times (target:"
            + " 20)",
        rate,
        ours.wallS(),
        theirRate,
        theirs.wallS(),
        rate / theirRate);
  }

  /** Times a workload beside the baseline's, and checks that their packets fare alike. */
  static void beside(
      Workbench work, String baseline, String label, Workload workload, int pairs, int target)
      throws IOException, InterruptedException {
    List<Report> reports = new ArrayList<>();
    Pairing times =
        Pairing.of(
            pairs,
            () -> time(work, baseline, workload, reports),
            () -> time(work, Installation.launcher(), workload, reports));
    Report theirs = reports.getFirst();
    Report ours = reports.getLast();
    boolean same =
        ours.packets().delivered() == theirs.packets().delivered()
            && ours.frames().data() == theirs.frames().data();
    row(
        times.ratio() >= target,
        "%s, %,d nodes: %.2f s; baseline %.2f s; %.1f times (target: %d)%s",
        label,
        ours.nodes(),
        times.secondS(),
        times.firstS(),
        times.ratio(),
        target,
        same ? "" : "; the results differ");
  }

  private static double time(
      Workbench work, String launcher, Workload workload, List<Report> reports)
      throws IOException, InterruptedException {
    Workbench.Run run = work.run(launcher, workload, "sim");
    reports.add(run.report());
    return run.wallS();
  }

  static void olsr(Workbench work) throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(List.of("time", "--format=%M", "--output=" + work.folder.resolve("peak")));
    words.addAll(work.runCommand(Installation.launcher(), new Workload("olsr.yaml"), "sim"));
    double oursS = work.command("", words).wallS();
    double peakMb =
        Long.parseLong(Files.readString(work.folder.resolve("peak")).strip()) * 1024 / 1e6;
    long limitS = (long) Math.ceil(OLSR_PATIENCE * oursS);
    Workbench.Output theirs = Ns3.olsr(work, Json.read(work.reportBytes(), Report.class), limitS);
    row(
        peakMb <= 1_000 && (theirs == null || oursS < theirs.wallS()),
        "OLSR, 300 nodes in reach: %.1f s in %,.0f MB; ns-3 %s (target: faster, in 1 GB)",
        oursS,
        peakMb,
        theirs == null
            ? "unfinished after " + limitS + " s"
            : Text.format("%.1f s", theirs.wallS()));
  }

  /** Adds faults to us-500.yaml: short cuts between random pairs, and jams in the South Pacific. */
  static void faults(Workbench work) throws IOException, InterruptedException {
    Random random = new Random(1);
    faultsRow(
        work,
        "10,000 cuts",
        10_000,
        i ->
            Text.format(
                "{at: %dms, cut: [SKY%d, SKY%d], for: 1s}",
                29 * i, 1 + random.nextInt(250), 251 + random.nextInt(250)));
    faultsRow(
        work,
        "500 jams that touch nobody",
        500,
        i ->
            Text.format(
                "{at: 0s, jam: {lat: %d, lon: %d}, radius: 50km}", -20 - i / 25, -120 - i % 25));
  }

  private static void faultsRow(Workbench work, String label, int count, IntFunction<String> event)
      throws IOException, InterruptedException {
    String plain = "../scenarios/us-500.yaml";
    String events =
        IntStream.range(0, count)
            .mapToObj(event)
            .collect(Collectors.joining("\n  - ", "events:\n  - ", "\n"));
    String faulty =
        Files.writeString(
                work.folder.resolve("faulty.yaml"),
                Files.readString(work.bench.resolve(plain)) + events)
            .toString();
    Pairing times =
        Pairing.of(3, () -> work.run(faulty, "sim").wallS(), () -> work.run(plain, "sim").wallS());
    row(
        times.ratio() <= 1.3,
        "%s: %.2f s; without them %.2f s; %.2f times (target: 1.3)",
        label,
        times.firstS(),
        times.secondS(),
        times.ratio());
  }

  static void scale(Workbench work) throws IOException, InterruptedException {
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
}
