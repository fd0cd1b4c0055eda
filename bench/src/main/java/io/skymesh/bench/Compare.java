package io.skymesh.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.cli.Main;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times the working tree beside a commit, so that a slowdown is seen before it lands. */
@Command(
    name = "bench/compare",
    mixinStandardHelpOptions = true,
    description = {
      "Times this tree beside a commit in sim, and says whether their reports are the same.",
      "The exit status is 1 if this tree is slower, and 2 if a scenario cannot be run."
    })
public final class Compare implements Callable<Integer> {
  /** Runs of the same code differ by less than this on a quiet machine. */
  private static final double SLOWER = 1.15;

  private static final int MAX_RUNS = 100;
  private static final int MAX_SECTIONS = 4;

  private static final List<Map.Entry<String, Workload>> WORKLOADS =
      List.of(
          Map.entry("start", Workload.HELLO),
          Map.entry("hops", new Workload("static.yaml")),
          Map.entry("moving", Workload.airliners(2_000, "5s")),
          Map.entry("olsr", new Workload("olsr.yaml", "nodes.0.count=100")),
          Map.entry("csma", new Workload("../scenarios/papers/fu-3-grid.yaml")));

  @Parameters(arity = "0..1", paramLabel = "COMMIT", description = "The baseline (default: HEAD).")
  private String commit = "HEAD";

  @Option(names = "--runs", paramLabel = "N", description = "Of each side (default: 3).")
  private int runs = 3;

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description = "Runs this instead of the usual five scenarios.")
  private @Nullable Path scenario;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes --scenario.")
  private List<String> overrides = new ArrayList<>();

  public static void main(String[] args) {
    Main.exit(new Compare(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (runs < 1 || runs > MAX_RUNS) {
      throw new BadInputException("--runs must be from 1 to " + MAX_RUNS);
    }
    if (scenario == null && !overrides.isEmpty()) {
      throw new BadInputException("--set goes with --scenario");
    }
    List<Map.Entry<String, Workload>> workloads =
        scenario == null
            ? WORKLOADS
            : List.of(
                Map.entry("yours", new Workload(scenario.toAbsolutePath().toString(), overrides)));
    boolean slower = false;
    try (Workbench work = new Workbench()) {
      String baseline = Checkout.launcher(work, commit);
      System.out.println("scenario  this tree  baseline  ratio  reports");
      for (Map.Entry<String, Workload> workload : workloads) {
        slower |= compare(work, baseline, workload.getKey(), workload.getValue());
      }
    }
    return slower ? 1 : 0;
  }

  private boolean compare(Workbench work, String baseline, String name, Workload workload)
      throws IOException, InterruptedException {
    List<JsonNode> reports = new ArrayList<>();
    Pairing times =
        Pairing.of(
            runs,
            () -> time(work, Installation.launcher(), workload, reports),
            () -> time(work, baseline, workload, reports));
    boolean slower = times.ratio() > SLOWER;
    System.out.println(
        Text.format(
            "%-8s  %7.2f s  %6.2f s  %5.2f  %s%s",
            name,
            times.firstS(),
            times.secondS(),
            times.ratio(),
            describe(reports),
            slower ? "  SLOWER" : ""));
    return slower;
  }

  /** Names the first few sections in which any report differs from the first. */
  private static String describe(List<JsonNode> reports) {
    Set<String> sections = new LinkedHashSet<>();
    reports.forEach(report -> report.fieldNames().forEachRemaining(sections::add));
    sections.removeIf(
        name ->
            reports.stream()
                .allMatch(report -> report.path(name).equals(reports.getFirst().path(name))));
    return sections.isEmpty()
        ? "same"
        : sections.stream()
            .limit(MAX_SECTIONS)
            .collect(
                Collectors.joining(
                    ", ", "differ in ", sections.size() > MAX_SECTIONS ? " and more" : ""));
  }

  private static double time(
      Workbench work, String launcher, Workload workload, List<JsonNode> reports)
      throws IOException, InterruptedException {
    try {
      double wallS = work.command("", work.runCommand(launcher, workload, "sim")).wallS();
      reports.add(Json.read(work.reportBytes(), JsonNode.class));
      return wallS;
    } catch (RunFailedException e) {
      String side = launcher.equals(Installation.launcher()) ? "this tree" : "the baseline";
      throw new BadInputException(
          side
              + " cannot run the scenario: "
              + RunFailedException.describe(e).replaceFirst(".*? failed: (skymesh: )?", ""));
    }
  }
}
