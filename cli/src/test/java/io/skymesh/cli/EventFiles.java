package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.Json;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Reads a run's event files as a user's script would, and compares them with its report. */
record EventFiles(Path folder) {
  /** The rows of a file, each by the names of its columns. No id in these tests has a comma. */
  List<Map<String, String>> rows(String name) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(folder.resolve(name + ".csv.gz")))) {
      List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
      String[] columns = lines.getFirst().split(",");
      return lines.stream()
          .skip(1)
          .map(line -> line.split(",", -1))
          .map(
              cells ->
                  IntStream.range(0, columns.length)
                      .boxed()
                      .collect(Collectors.toMap(i -> columns[i], i -> cells[i])))
          .toList();
    }
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static Map<String, Long> countBy(List<Map<String, String>> rows, String column) {
    return rows.stream()
        .collect(Collectors.groupingBy(row -> row.get(column), Collectors.counting()));
  }

  private static Map<String, Long> outcomes(
      Map<String, Long> dropped, long delivered, long inFlight) {
    Map<String, Long> outcomes = new HashMap<>(dropped);
    outcomes.putAll(Map.of("delivered", delivered, "in_flight", inFlight));
    outcomes.values().removeIf(count -> count == 0);
    return outcomes;
  }

  Report assertAddUpToTheReport() throws IOException {
    Report report = Json.read(Files.readAllBytes(folder.resolve("report.json")), Report.class);
    Report.Packets total = report.packets();
    List<Map<String, String>> packets = rows("packets");
    assertThat(countBy(packets, "packet")).hasSize((int) total.sent()).isNotEmpty();
    assertThat(rows("hops")).noneMatch(row -> row.get("packet").isEmpty());
    assertThat(countBy(packets, "outcome"))
        .isEqualTo(outcomes(total.dropped(), total.delivered(), total.inFlight()));
    assertThat(countBy(packets, "had_path").getOrDefault("1", 0L)).isEqualTo(total.reachable());
    Map<String, List<Map<String, String>>> byFlow =
        packets.stream().collect(Collectors.groupingBy(row -> row.get("flow")));
    for (FlowResult flow : report.flows()) {
      List<Map<String, String>> own = byFlow.getOrDefault(flow.id().toString(), List.of());
      assertThat(countBy(own, "outcome"))
          .isEqualTo(outcomes(flow.dropped(), flow.delivered(), flow.inFlight()));
      assertThat(own)
          .allMatch(row -> row.get("from").equals(flow.from()) && row.get("to").equals(flow.to()));
    }
    List<Map<String, String>> measured =
        packets.stream()
            .filter(
                row ->
                    row.get("outcome").equals("delivered")
                        && number(row, "sent_s") >= report.warmupS())
            .toList();
    assertThat(measured).allMatch(row -> row.get("node").equals(row.get("to")));
    assertThat(measured.stream().mapToDouble(row -> number(row, "hops")).average().orElse(0))
        .isCloseTo(report.hops().mean(), within(1e-9));
    assertThat(
            measured.stream()
                .mapToDouble(row -> 1e3 * (number(row, "end_s") - number(row, "sent_s")))
                .average()
                .orElse(0))
        .isCloseTo(report.delayMs().mean(), within(1e-6));
    List<Map<String, String>> frames =
        rows("hops").stream().filter(row -> row.get("copy").equals("0")).toList();
    assertThat(frames).hasSize((int) report.frames().data());
    assertThat(frames.stream().mapToLong(row -> Long.parseLong(row.get("frame_bytes"))).sum())
        .isEqualTo(report.frames().dataBytes());
    return report;
  }
}
