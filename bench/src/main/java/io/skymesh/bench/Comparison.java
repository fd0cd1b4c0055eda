package io.skymesh.bench;

import io.skymesh.cli.Main;
import io.skymesh.cli.run.Scenarios;
import io.skymesh.cli.sim.Simulation;
import io.skymesh.controller.report.GatewayResult;
import io.skymesh.controller.report.Report;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.scenario.NetworkSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs one scenario in {@code sim} over seeds, routing protocols and other values, and prints a
 * table.
 */
@Command(
    name = "bench/compare",
    mixinStandardHelpOptions = true,
    description = "Compares routing protocols over seeds, in sim.")
public final class Comparison implements Runnable {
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

  @Option(
      names = "--vary",
      paramLabel = "KEY=A,B",
      description =
          "Runs each value. Several, separated by spaces, step together; repeated, they combine.")
  private List<String> variations = new ArrayList<>();

  @Option(
      names = "--count",
      split = ",",
      paramLabel = "NAME",
      description = "Adds a column for a counter of the routing protocol.")
  private List<String> counters = new ArrayList<>();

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
    List<List<String>> cases = List.of(List.of());
    for (String variation : variations) {
      cases =
          cases.stream()
              .flatMap(
                  before ->
                      steps(variation).stream()
                          .map(step -> Stream.concat(before.stream(), step.stream()).toList()))
              .toList();
    }
    System.out.println(
        String.join(
                " | ",
                "routing",
                "of sent",
                "of reachable",
                "hops",
                "delay, ms",
                "data frames",
                "control frames",
                "control bytes, share",
                "turns")
            + counters.stream().map(name -> " | " + name).collect(Collectors.joining())
            + (protocols.contains(NetworkSpec.ALL_KNOWING) ? " | hop stretch" : ""));
    cases.forEach(this::compare);
  }

  private static List<List<String>> steps(String variation) {
    List<List<String>> keys =
        Stream.of(variation.split(" ", -1)).map(part -> List.of(part.split("[=,]", -1))).toList();
    if (keys.stream().anyMatch(key -> key.size() < 2 || key.size() != keys.getFirst().size())) {
      throw new BadInputException("--vary: expected KEY=A,B with as many values for each key");
    }
    return IntStream.range(1, keys.getFirst().size())
        .mapToObj(step -> keys.stream().map(key -> key.getFirst() + "=" + key.get(step)).toList())
        .toList();
  }

  private void compare(List<String> values) {
    Map<String, List<Report>> reports = new LinkedHashMap<>();
    for (String routing : protocols) {
      reports.put(
          routing,
          IntStream.rangeClosed(1, seeds)
              .parallel()
              .mapToObj(seed -> simulate(values, routing, seed))
              .toList());
    }
    List<Report> yardsticks = reports.get(NetworkSpec.ALL_KNOWING);
    reports.forEach(
        (routing, runs) -> {
          StringJoiner row =
              new StringJoiner(" | ").add((routing + " " + String.join(" ", values)).strip());
          row.add(over(runs, Report::deliveryRatio).text(5))
              .add(
                  over(runs, run -> (double) run.packets().delivered() / run.packets().reachable())
                      .text(5));
          row.add(over(runs, run -> run.hops().mean()).text(1))
              .add(over(runs, run -> run.delayMs().mean()).text(2));
          row.add(over(runs, run -> run.frames().data()).text(0))
              .add(over(runs, run -> run.frames().control()).text(0))
              .add(
                  over(
                          runs,
                          run ->
                              (double) run.frames().controlBytes()
                                  / (run.frames().controlBytes() + run.frames().dataBytes()))
                      .text(4))
              .add(over(runs, Report::repointings).text(0));
          counters.forEach(
              name -> row.add(over(runs, run -> run.counters().getOrDefault(name, 0L)).text(0)));
          if (!runs.getFirst().gateways().isEmpty()) {
            row.add(transfer(runs));
          }
          if (yardsticks != null) {
            row.add(over(runs, run -> stretch(run, yardsticks.get((int) run.seed() - 1))).text(2));
          }
          System.out.println(row);
        });
  }

  private Report simulate(List<String> values, String routing, int seed) {
    List<String> all =
        Stream.of(overrides, values, List.of("network.routing=" + routing, "seed=" + seed))
            .flatMap(List::stream)
            .toList();
    Report report = new Simulation(Scenarios.load(file, all)).finish();
    if (!report.fidelity().reasons().isEmpty()) {
      throw new RunFailedException(routing + ", seed " + seed + ": " + report.fidelity().reasons());
    }
    return report;
  }

  private static Interval over(List<Report> runs, ToDoubleFunction<Report> figure) {
    return Interval.of(runs.stream().mapToDouble(figure).toArray());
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

  /** Of the first of the scenario's transfers. A time is NaN if any run delivered nothing. */
  private static String transfer(List<Report> runs) {
    return "delivered "
        + over(runs, run -> (double) first(run).out().delivered() / first(run).out().sent()).text(4)
        + ", first data "
        + over(runs, run -> 1e3 * sinceStartS(first(run), first(run).out().firstS())).text(2)
        + " ms"
        + ", last "
        + over(runs, run -> sinceStartS(first(run), first(run).out().lastS())).text(2)
        + " s";
  }

  private static GatewayResult first(Report run) {
    return run.gateways().getFirst();
  }

  private static double sinceStartS(GatewayResult transfer, @Nullable Double timeS) {
    return timeS == null ? Double.NaN : timeS - Objects.requireNonNullElse(transfer.startS(), 0.0);
  }
}
