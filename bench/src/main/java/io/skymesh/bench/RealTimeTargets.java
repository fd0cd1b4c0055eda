package io.skymesh.bench;

import static io.skymesh.bench.Targets.row;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.report.Fidelity;
import io.skymesh.report.Report;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The targets of the runtimes that work in real time. */
final class RealTimeTargets {
  private static final String TCP = "([\\d.]+) Mbits/sec +receiver\n\niperf Done";
  private static final String PING = "time=([\\d.]+) ms";

  /** The echo of 84 bytes over the 111.2 km of hop.yaml; air time is under a microsecond. */
  private static final double MODELLED_PING_MS = 2 * 111.2 / 299.792458;

  private static final String IDLE_NODES =
      "nodes.2={generate: grid, count: 148, centre: {lat: 0, lon: 0}, area: {width: 3900km, height:"
          + " 3900km}}";

  /** Delivery ratios count as the same within 0.02 percentage points. */
  private static final double SAME_DELIVERY = 0.0002;

  private RealTimeTargets() {}

  static void hop(Workbench work) throws IOException, InterruptedException {
    String tunnel = work.command("", List.of(work.bench.resolve("tunnel").toString())).text();
    double socat = median(tunnel, TCP);
    String verdict = work.run("hop.yaml", "netns").report().fidelity().verdict();
    String two = work.appsOutput();
    double tcp = median(two, TCP);
    row(
        tcp >= 3 * socat,
        "TCP over one hop: %,.0f Mbit/s (%s); socat %,.0f; %.1f times (target: 3)",
        tcp,
        verdict,
        socat,
        tcp / socat);
    verdict = work.run("hops.yaml", "netns").report().fidelity().verdict();
    double five = median(work.appsOutput(), TCP);
    row(
        five >= socat,
        "TCP over five hops: %,.0f Mbit/s (%s); %.1f times socat (target: 1)",
        five,
        verdict,
        five / socat);
    verdict = work.run("hop.yaml", "netns", IDLE_NODES).report().fidelity().verdict();
    String crowd = work.appsOutput();
    row(
        median(crowd, TCP) >= 0.7 * tcp,
        "TCP over one hop among 150 nodes: %,.0f Mbit/s (%s); %.0f%% of that with two (target:"
            + " 70%%)",
        median(crowd, TCP),
        verdict,
        100 * median(crowd, TCP) / tcp);
    pingRow(2, two, tunnel);
    pingRow(150, crowd, tunnel);
  }

  private static void pingRow(int nodes, String ours, String tunnel) {
    double beyondMs = median(ours, PING) - MODELLED_PING_MS;
    row(
        beyondMs <= median(tunnel, PING),
        "ping p50 beyond the model, %d nodes: %.3f ms (target: socat's whole %.3f)",
        nodes,
        beyondMs,
        median(tunnel, PING));
  }

  static void chain(Workbench work) throws IOException, InterruptedException {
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

  static void replay(Workbench work, Workload workload, double timeScale)
      throws IOException, InterruptedException {
    List<String> overrides = new ArrayList<>(workload.overrides());
    overrides.add("timeScale=" + timeScale);
    Report live =
        work.run(Installation.launcher(), new Workload(workload.scenario(), overrides), "local")
            .report();
    Report model = work.run(Installation.launcher(), workload, "sim").report();
    Fidelity fidelity = live.fidelity();
    row(
        timeScale == 1
            && fidelity.verdict().equals("ok")
            && Math.abs(live.deliveryRatio() - model.deliveryRatio()) <= SAME_DELIVERY,
        "%,d aircraft in local at timeScale %s: %s; %,d delivered, and %,d in sim; lateness p99 %,d"
            + " us %s",
        live.nodes(),
        Text.number(timeScale),
        fidelity.verdict(),
        live.packets().delivered(),
        model.packets().delivered(),
        fidelity.latenessUs().p99(),
        fidelity.reasons().isEmpty() ? "" : fidelity.reasons());
  }

  private static double median(String text, String pattern) {
    double[] values =
        Pattern.compile(pattern)
            .matcher(text)
            .results()
            .mapToDouble(match -> Double.parseDouble(match.group(1)))
            .toArray();
    if (values.length == 0) {
      throw new RunFailedException("iperf3 or ping gave no result");
    }
    return Pairing.median(values);
  }
}
