package io.skymesh.runtime.sweep;

import static io.skymesh.runtime.sweep.SweepResultsTest.spec;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepFolderTest {
  /** The beginning of a plot that the first release wrote. */
  private static final String RELEASED_PLOT =
      """
      <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 560 298" font-family="Helvetica, Arial, \
      sans-serif" font-size="12" fill="#333" role="img">
      <title>TITLE</title><rect width="100%" height="100%" fill="#fff"/>
      """;

  @TempDir Path folder;
  private final List<RunResult> runs = new ArrayList<>();
  private SweepSpec spec = spec(2, "k=a,b");

  private void add(int sweepCase, int seed, String verdict, String figure, double value) {
    runs.add(
        new RunResult(
            spec.cases().get(sweepCase),
            seed,
            folder.resolve("runs/r"),
            verdict,
            verdict.equals("ok") ? List.of() : List.of("the host was late"),
            false,
            List.of(),
            List.of(),
            List.of(),
            new HashMap<>(Map.of(figure, value)),
            Map.of()));
  }

  private void addAll(String figure, double... values) {
    for (int i = 0; i < values.length; i++) {
      add(i / spec.seeds(), i % spec.seeds() + 1, "ok", figure, values[i]);
    }
  }

  private SweepResults results() {
    return new SweepResults(
        spec, new SweepScenario("a: 1\r\n\tb: {{name}} $1 <i>", Map.of(), Map.of()), runs);
  }

  private SweepFolder output() {
    return new SweepFolder(folder, new Baseline(spec, List.of()), List.of(), List.of("skymesh"));
  }

  private static String text(Path page) throws IOException {
    return Files.readString(page).replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
  }

  @Test
  void earlierPlotsGoEvenWithoutTheirTableAndAUsersFilesStay() throws IOException {
    addAll("counters.rreq", 1, 2, 3, 4);
    output().write(results());
    Files.copy(folder.resolve("counters.rreq.svg"), folder.resolve("counters.rreq.old.svg"));
    Files.delete(folder.resolve("summary.csv"));
    Map<String, String> released =
        Map.of(
            "meanHops",
            "mean hops",
            "apps.rps",
            "apps.rps",
            "figure3",
            "mean hops",
            "droppedOutage",
            "mean hops");
    for (Map.Entry<String, String> plot : released.entrySet()) {
      Files.writeString(
          folder.resolve(plot.getKey() + ".svg"), RELEASED_PLOT.replace("TITLE", plot.getValue()));
    }
    Files.writeString(folder.resolve("droppedJammed.svg"), "<svg/>");

    runs.clear();
    addAll("droppedJammed", 0, 0, 0, 0);
    output().write(results());
    output().write(results());

    assertThat(folder.toFile().list((_, name) -> name.endsWith(".svg")))
        .containsExactlyInAnyOrder(
            "counters.rreq.old.svg", "figure3.svg", "droppedJammed.svg", "droppedOutage.svg");
  }

  @Test
  void aUsersIndexPageIsNotReplaced() throws IOException {
    Path own = Files.writeString(folder.resolve("index.html"), "mine");
    addAll("meanHops", 1, 2, 3, 4);

    assertThat(output().write(results())).hasFileName("skymesh-index.html");
    assertThat(own).hasContent("mine");

    Files.delete(own);
    assertThat(output().write(results())).isEqualTo(own);
    assertThat(folder.resolve("skymesh-index.html")).doesNotExist();
  }

  @Test
  void aFolderWithBothPagesOfTheUsersIsRefused() throws IOException {
    Files.writeString(folder.resolve("index.html"), "mine");
    Path second = Files.writeString(folder.resolve("skymesh-index.html"), "mine too");
    addAll("meanHops", 1, 2, 3, 4);

    assertThatThrownBy(output()::requireIndexName).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> output().write(results())).hasMessageContaining("rename one");
    assertThat(second).hasContent("mine too");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          deliveryRatio | delivered, of those sent
          reachableRatio | delivered, of those that had a path
          delivered | packets delivered
          meanHops | mean hops
          meanDelayMs | mean delay, ms
          p99DelayMs | delay at the 99th percentile, ms
          dataFrames | data frames
          controlFrames | control frames
          controlShare | control's share of the bytes on the air
          repointings | turns of terminals
          goodputBps | goodput of applications, bit/s
          transferRatio | delivered, of the first transfer
          firstDataMs | time to the transfer's first data, ms
          lastDataS | time to the transfer's last data, s
          hopStretch | hopStretch
          """)
  void aPlotOfTheFirstReleaseIsKnownOnlyUnderItsOwnName(String figure, String title)
      throws IOException {
    Path plot =
        Files.writeString(folder.resolve(figure + ".svg"), RELEASED_PLOT.replace("TITLE", title));
    Files.copy(plot, folder.resolve("droppedJammed.svg"));

    assertThat(EarlierFiles.in(folder)).containsExactly(plot);
  }

  @Test
  void theLastFinishedSweepIsKeptUntilTheNextHasAllItsFiles() throws IOException {
    addAll("meanHops", 1, 2, 3, 4);
    output().write(results());
    String summary = Files.readString(folder.resolve("summary.csv"));
    Path kept = folder.resolve("earlier");

    output().writeUnfinished(results(), "It stopped.");
    Path page = output().writeUnfinished(results(), "It stopped again.");

    assertThat(text(page)).contains("kept in earlier/");
    assertThat(kept.toFile().list()).contains("runs.csv", "differences.csv", "meanHops.svg");
    assertThat(kept.resolve("summary.csv")).hasContent(summary);
    assertThat(kept.resolve("index.html"))
        .content()
        .contains("href=\"../runs/r/report.json", "href=\"./summary.csv")
        .doesNotContain("unfinished");

    Path obstacle = Files.createDirectories(folder.resolve("meanHops.svg/in-the-way"));
    assertThatThrownBy(() -> output().write(results())).hasMessageContaining("cannot write");
    output().writeUnfinished(results(), "It stopped once more.");
    assertThat(kept.resolve("summary.csv")).hasContent(summary);

    Files.delete(obstacle);
    Files.delete(folder.resolve("meanHops.svg"));
    Files.writeString(kept.resolve("notes.txt"), "mine");
    output().write(results());
    assertThat(kept.toFile().list()).containsExactly("notes.txt");
    assertThat(folder.resolve("earlier-2")).doesNotExist();
  }

  @Test
  void aUsersOwnFolderOfEarlierResultsStays() throws IOException {
    addAll("meanHops", 1, 2, 3, 4);
    output().write(results());
    Path own = Files.createDirectory(folder.resolve("earlier"));
    Files.copy(folder.resolve("summary.csv"), own.resolve("summary.csv"));

    assertThat(text(output().writeUnfinished(results(), "It stopped."))).contains("earlier-2/");
    assertThat(folder.resolve("earlier-2/summary.csv")).exists();
    output().write(results());

    assertThat(own.toFile().list()).containsExactly("summary.csv");
    assertThat(folder.resolve("earlier-2")).doesNotExist();
  }

  @Test
  void anUnfinishedSweepLeavesOnlyAPageThatSaysSoAndPairsRunsBySeed() throws IOException {
    addAll("meanHops", 1, 2, 3, 7);
    output().write(results());

    runs.remove(2);
    Path page = output().writeUnfinished(results(), "It stopped.");

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("index.html", "earlier");
    assertThat(text(page))
        .contains("unfinished", "It stopped.", "3 of the 4 runs", "b 1 of 2 7 n=1", "b +5 n=1")
        .doesNotContain("expectations", ".svg", ".csv");
  }

  @Test
  void thePageTellsInvalidAndDegradedRunsAndWhatTheyDidToTheMeans() throws IOException {
    add(0, 1, "ok", "meanHops", 2);
    add(0, 2, "invalid", "meanHops", 99);
    add(1, 1, "degraded", "meanHops", 4);
    add(1, 2, "ok", "meanHops", 4);

    assertThat(text(output().write(results())))
        .contains(
            "1 invalid run 1 degraded run",
            "k=a, seed 2 Invalid, and left out of the means : the host was late.",
            "k=b, seed 1 Degraded, and counted in the means : the host was late.",
            "a 1 of 2 2 n=1 b 2 of 2 4† 4 to 4",
            "b +2† n=1");
  }

  private void addChecked(int seed, boolean hasExpectations, List<String> resetGateways) {
    runs.add(
        new RunResult(
            spec.cases().getFirst(),
            seed,
            folder.resolve("runs/r"),
            "ok",
            List.of(),
            hasExpectations,
            List.of(),
            List.of(),
            resetGateways,
            Map.of("deliveryRatio", 0.0),
            Map.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "false, false, 'neutral\">finished, no expectations set'",
    "true, false, 'neutral\">finished, some runs have no expectations'",
    "true, true, 'ok\">all runs met their expectations'"
  })
  void onlyMetExpectationsMakeTheHeaderGreen(boolean first, boolean second, String badge) {
    spec = spec(2);
    addChecked(1, first, List.of());
    addChecked(2, second, List.of());

    assertThat(output().write(results())).content().contains("<span class=\"" + badge);
  }

  @Test
  void resetConnectionsAreAProblemEvenIfTheExpectationsAreMet() throws IOException {
    spec = spec(2);
    addChecked(1, true, List.of());
    addChecked(2, true, List.of("b reset 1 of 2 connections"));

    assertThat(text(output().write(results())))
        .contains("1 run with reset connections", "seed 2 Reset connections : b reset 1 of 2")
        .doesNotContain("all runs met");
  }

  @Test
  void ratiosAndTheirDifferencesKeepToTheirRangesOnThePage() throws IOException {
    addAll("deliveryRatio", 0.25, 0.75, 1, 0.5);

    assertThat(text(output().write(results()))).contains("0.5000 0 to 1", "+0.2500 -1 to 1");
    assertThat(results().table(List.of(), output().baseline())).contains("a ratio above 1");
  }

  @Test
  void tablesTellNearlyEqualMeansApart() throws IOException {
    addAll("meanDelayMs", 12.34561, 12.34561, 12.34572, 12.34572);

    assertThat(text(output().write(results()))).contains("2 of 2 12.3456 ", "2 of 2 12.3457 ");
    assertThat(results().table(List.of(), output().baseline()))
        .contains("12.3456 +-", "12.3457 +-");
  }

  @Test
  void theScenarioStaysAsItWasWritten() throws IOException {
    addAll("meanHops", 1, 2, 3, 4);

    assertThat(output().write(results())).content().contains("\na: 1\n\tb: {{name}} $1 &lt;i&gt;<");
  }

  @Test
  void eachSeriesHasTheMeansOfItsOwnCases() {
    spec = spec(1, "n=20,10", "p=a,b", "q=5");
    addAll("meanHops", 1, 2, 3, 4);

    assertThat(new SweepPlot(results()).of("meanHops").series())
        .extracting(
            each -> each.name() + each.estimates().stream().map(point -> point.mean()).toList())
        .containsExactly("p: a, q: 5[1.0, 3.0]", "p: b, q: 5[2.0, 4.0]");
  }

  @Test
  void theSeriesOfOneValueFormAGroup() {
    spec = spec(1, "p=a,b", "n=1,2", "q=a,b,c", "r=a,b,c,d");

    assertThat(new SweepPlot(results()).of("meanHops").groupSizes()).containsExactly(12, 4, 1);
  }

  @Test
  void aShellReadsTheCommandsWordsBack() throws Exception {
    List<String> words =
        List.of("a=1,2", "x y", "it's", "", "*", "~", "$HOME", "{a,b}", "a\n\\'é\u200b1", "#", "!");
    String line = String.join(" ", words.stream().map(ShellCommand::quote).toList());
    Process shell = new ProcessBuilder("bash").start();
    try (OutputStream in = shell.getOutputStream()) {
      in.write(("printf '%s|' " + line).getBytes(UTF_8));
    }

    assertThat(line).startsWith("a=1,2 'x y' ").matches("[ -~]*");
    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo(String.join("|", words) + "|");
  }
}
