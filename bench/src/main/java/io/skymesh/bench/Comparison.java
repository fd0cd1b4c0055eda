package io.skymesh.bench;

import io.skymesh.cli.Main;
import io.skymesh.cli.run.Scenarios;
import io.skymesh.cli.sim.Simulation;
import io.skymesh.controller.report.Report;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Words;
import io.skymesh.core.scenario.NetworkSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs one scenario in {@code sim} over seeds and routing protocols, and prints a line for each
 * protocol.
 */
@Command(
    name = "bench/compare",
    mixinStandardHelpOptions = true,
    description = "Compares routing protocols over seeds, in sim.")
public final class Comparison implements Runnable {
  private static final String ROW = "%-14s %-19s %-19s %-14s %-14s %s%n";

  @Parameters(paramLabel = "SCENARIO")
  private Path file = Path.of("");

  @Option(names = "--set", paramLabel = "KEY=VALUE")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--routing",
      split = ",",
      defaultValue = "tag",
      paramLabel = "NAME",
      description = "With shortest-path among them, hop stretch is given too.")
  private List<String> protocols = new ArrayList<>();

  @Option(names = "--seeds", paramLabel = "N", description = "Runs seeds 1 to N (default: 10).")
  private int seeds = 10;

  public static void main(String[] args) {
    System.exit(Main.execute(new Comparison(), args));
  }

  @Override
  public void run() {
    if (seeds < 1) {
      throw new BadInputException("--seeds: expected at least 1");
    }
    Map<String, List<Report>> reports = new LinkedHashMap<>();
    for (String routing : protocols) {
      reports.put(
          routing,
          IntStream.rangeClosed(1, seeds)
              .parallel()
              .mapToObj(seed -> simulate(routing, seed))
              .toList());
    }
    List<Report> yardsticks = reports.get(NetworkSpec.ALL_KNOWING);
    System.out.print(
        Words.format(
            ROW, "routing", "of sent", "of reachable", "hops", "delay, ms", "hop stretch"));
    reports.forEach(
        (routing, runs) ->
            System.out.print(
                Words.format(
                    ROW,
                    routing,
                    over(seed -> runs.get(seed).deliveryRatio()).text(5),
                    over(seed ->
                            (double) runs.get(seed).packets().delivered()
                                / runs.get(seed).packets().reachable())
                        .text(5),
                    over(seed -> runs.get(seed).hops().mean()).text(1),
                    over(seed -> runs.get(seed).delayMs().mean()).text(2),
                    yardsticks == null
                        ? ""
                        : over(seed -> stretch(runs.get(seed), yardsticks.get(seed))).text(2))));
  }

  private Report simulate(String routing, int seed) {
    List<String> all = new ArrayList<>(overrides);
    all.addAll(List.of("network.routing=" + routing, "seed=" + seed));
    Report report = new Simulation(Scenarios.load(file, all)).finish();
    System.err.println(
        Words.format(
            "%s, seed %d: %,d of %,d delivered; %,d turns of terminals",
            routing,
            seed,
            report.packets().delivered(),
            report.packets().sent(),
            report.repointings()));
    return report;
  }

  private Interval over(IntToDoubleFunction ofRun) {
    return Interval.of(IntStream.range(0, seeds).mapToDouble(ofRun).toArray());
  }

  /** The mean, over the flows that both deliver, of one's hops over the other's. */
  private static double stretch(Report run, Report yardstick) {
    return IntStream.range(0, run.flows().size())
        .filter(
            flow ->
                run.flows().get(flow).delivered() > 0
                    && yardstick.flows().get(flow).delivered() > 0)
        .mapToDouble(
            flow -> run.flows().get(flow).meanHops() / yardstick.flows().get(flow).meanHops())
        .average()
        .orElse(Double.NaN);
  }
}
