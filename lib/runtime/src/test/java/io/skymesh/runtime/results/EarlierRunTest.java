package io.skymesh.runtime.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlierRunTest {
  @TempDir Path folder;
  private long clockMs = 1_000_000;

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.deleteIfExists(file);
    clockMs += 2_000;
    Files.writeString(file, text).toFile().setLastModified(clockMs);
  }

  private static String report(String run, boolean complete) {
    return "{\"scenario\": \"" + run + "\", \"incomplete\": " + !complete + "}";
  }

  /** Leaves what a run leaves that is killed just after it has written its report. */
  private void run(String run, boolean complete, String... files) throws IOException {
    new EarlierRun(folder).setAside();
    for (String file : files) {
      write(file, run);
    }
    write("report.json", report(run, complete));
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        contents.put(folder.relativize(file).toString(), Files.readString(file));
      }
    }
    return contents;
  }

  @Test
  void theLastCompleteRunOutlivesAnyNumberOfIncompleteOnes() throws IOException {
    write("apps/a.out", "user");
    run("old", true, "goodput.csv");
    run("A", true, "flows.csv", "ip_00002.pcap", "apps/web.n1.out");
    run("B", false, "air.pcap", "apps/get.n2.err");
    run("C", false, "flows.csv");

    assertThat(contents())
        .isEqualTo(
            Map.of(
                "apps/a.out", "user",
                "report.earlier.json", report("A", true),
                "flows.earlier.csv", "A",
                "ip_00002.earlier.pcap", "A",
                "apps.earlier/web.n1.out", "A",
                "report.json", report("C", false),
                "flows.csv", "C"));
  }

  @Test
  void withoutACompleteRunTheLastIncompleteOneIsKept() throws IOException {
    run("A", false, "flows.csv");
    run("B", false);
    new EarlierRun(folder).setAside();
    new EarlierRun(folder).setAside();

    assertThat(contents()).isEqualTo(Map.of("report.earlier.json", report("B", false)));
  }

  /** A kill between two renames leaves this, and so did a crash in the first release. */
  @Test
  void aRunOfWhichOnlyTheReportWasRenamedIsKeptWhole() throws IOException {
    run("A", true, "flows.csv");
    Files.move(folder.resolve("report.json"), folder.resolve("report.earlier.json"));
    write("air.pcap", "B");
    write("report.json", report("B", false));

    new EarlierRun(folder).setAside();

    assertThat(contents())
        .isEqualTo(Map.of("report.earlier.json", report("A", true), "flows.earlier.csv", "A"));
  }

  @Test
  void aCompleteRunDeletesOnlyWhatItHasReplaced() throws IOException {
    run("A", true, "air.pcap", "ip.pcap", "ip_00002.pcap", "apps/web.n1.out");
    run("B", true, "ip.pcap", "apps/get.n2.out");

    assertThat(new EarlierRun(folder).deleteReplaced()).isEqualTo(List.of("air.pcap"));
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("report.json", "ip.pcap", "apps", "air.earlier.pcap");
  }

  @Test
  void aKeptScenarioNamesItsOwnTracksAndAllCanBePutBack() throws IOException {
    write("tracks/0/f.csv", "A");
    write("resolved-scenario.json", "{\"tracks\": \"tracks/0/f.csv\"}");
    write("apps/web.n1.out", "A");
    write("report.json", report("A", true));
    Map<String, String> before = contents();

    run("B", false, "tracks/0/f.csv", "air.pcap");
    assertThat(contents())
        .containsEntry("resolved-scenario.earlier.json", "{\"tracks\": \"tracks.earlier/0/f.csv\"}")
        .containsEntry("tracks.earlier/0/f.csv", "A");

    new EarlierRun(folder).restore();
    assertThat(contents()).isEqualTo(before);
  }
}
