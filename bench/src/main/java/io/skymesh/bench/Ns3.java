package io.skymesh.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.core.Json;
import io.skymesh.report.Report;
import io.skymesh.runtime.host.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds and runs the programs that give ns-3 the same work as Skymesh. */
final class Ns3 {
  private Ns3() {}

  private static String compile(Workbench work, String name, String... modules)
      throws IOException, InterruptedException {
    String program = work.folder.resolve(name).toString();
    List<String> compile =
        new ArrayList<>(
            List.of(
                "g++",
                "-O2",
                "-std=c++17",
                "-o",
                program,
                work.bench.resolve(name + ".cc").toString()));
    Stream.concat(Stream.of("core", "network", "internet", "applications"), Stream.of(modules))
        .forEach(module -> compile.add("-lns3-" + module));
    work.command("", compile);
    return program;
  }

  /** Runs OLSR among as many nodes as a run had. Null if that takes longer than a limit. */
  static Workbench.@Nullable Output olsr(Workbench work, Report ours, long limitS)
      throws IOException, InterruptedException {
    return work.command(
        ours.nodes() + " " + ours.flows().size() + " " + Math.round(ours.durationS()),
        List.of(compile(work, "ns3-olsr", "olsr")),
        Map.of(),
        limitS);
  }

  /**
   * Carries the flows of a run over the same links, and prints the packet hops. The scenario's
   * nodes must be still, and named n1, n2 and so on.
   */
  static Workbench.Output mesh(Workbench work, String scenario, Report ours)
      throws IOException, InterruptedException {
    String program = compile(work, "ns3-mesh", "point-to-point", "nix-vector-routing");
    Path map = work.folder.resolve("map.geojson");
    work.command(
        "",
        List.of(
            Installation.launcher(),
            "topology",
            work.bench.resolve(scenario).toString(),
            "--geojson",
            map.toString()));
    List<String> lines = new ArrayList<>();
    for (JsonNode feature : Json.read(Files.readAllBytes(map), JsonNode.class).path("features")) {
      JsonNode link = feature.path("properties");
      if (link.path("kind").asText().equals("connection")) {
        lines.add(
            pair(link.path("from").asText(), link.path("to").asText())
                + " "
                + 1e3 * link.path("lengthKm").asDouble());
      }
    }
    lines.addFirst(
        ours.nodes()
            + " "
            + lines.size()
            + " "
            + ours.flows().size()
            + " "
            + Math.round(ours.durationS()));
    ours.flows().forEach(flow -> lines.add(pair(flow.from(), flow.to())));
    return work.command(String.join("\n", lines), List.of(program));
  }

  private static String pair(String a, String b) {
    return (Integer.parseInt(a.substring(1)) - 1) + " " + (Integer.parseInt(b.substring(1)) - 1);
  }
}
