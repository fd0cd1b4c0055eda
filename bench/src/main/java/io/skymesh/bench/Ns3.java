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
import java.util.stream.Stream;

/** Has ns-3 carry the flows of a run over the same links. */
final class Ns3 {
  private Ns3() {}

  /** Prints the packet hops. The scenario's nodes must be still, and named n1, n2 and so on. */
  static Workbench.Output run(Workbench work, String scenario, Report ours)
      throws IOException, InterruptedException {
    String program = work.folder.resolve("ns3-mesh").toString();
    List<String> compile =
        new ArrayList<>(
            List.of(
                "g++",
                "-O2",
                "-std=c++17",
                "-o",
                program,
                work.bench.resolve("ns3-mesh.cc").toString()));
    Stream.of("core", "network", "internet", "point-to-point", "applications", "nix-vector-routing")
        .forEach(module -> compile.add("-lns3-" + module));
    work.command("", compile);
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
    lines.addFirst(ours.nodes() + " " + lines.size() + " " + ours.flows().size());
    ours.flows().forEach(flow -> lines.add(pair(flow.from(), flow.to())));
    return work.command(String.join("\n", lines), List.of(program));
  }

  private static String pair(String a, String b) {
    return (Integer.parseInt(a.substring(1)) - 1) + " " + (Integer.parseInt(b.substring(1)) - 1);
  }
}
