package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.xml.sax.InputSource;

@Timeout(400)
class SweepIT {
  @RegisterExtension final Shell shell = new Shell();

  private Shell.Job sweep(String... more) throws IOException {
    return shell.skymesh(
        Stream.concat(Stream.of("sweep", "chain.yaml", "--out", "out"), Stream.of(more))
            .toArray(String[]::new));
  }

  private List<Map<String, String>> table(String file) throws IOException {
    try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(shell.read(file))) {
      return rows.stream().map(NamedCsvRecord::getFieldsAsMap).toList();
    }
  }

  @BeforeEach
  void write() throws IOException {
    Fixtures.chainFile(shell.folder);
  }

  @Test
  void givesMeansWithStudentsIntervalsAndResumesWhereItStopped() throws Exception {
    String[] study = {
      "--vary",
      "network.routing=tag,shortest-path",
      "--vary",
      "radios.link.ber=1e-9,1e-5",
      "--baseline=radios.link.ber=1e-9",
      "--seeds",
      "5",
      "--set",
      "duration=20s"
    };
    assertThat(sweep(study).ok()).contains("hopStretch", "+-", "excludes 0");
    assertThat(table("out/differences.csv"))
        .filteredOn(row -> row.get("figure").equals("deliveryRatio"))
        .extracting(row -> row.get("baseline.network.routing") + " " + row.get("excludesZero"))
        .containsExactly("tag true", "shortest-path true");
    double[] ratios =
        table("out/runs.csv").subList(5, 10).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("deliveryRatio")))
            .toArray();
    double mean = Arrays.stream(ratios).sum() / 5;
    double deviation =
        Math.sqrt(Arrays.stream(ratios).map(ratio -> (ratio - mean) * (ratio - mean)).sum() / 4);
    Map<String, String> lossy = table("out/summary.csv").get(1);
    assertThat(lossy)
        .containsEntry("network.routing", "tag")
        .containsEntry("radios.link.ber", "1e-5")
        .containsEntry("hopStretch", "1");
    assertThat(Double.parseDouble(lossy.get("deliveryRatio")))
        .isCloseTo(mean, within(1e-8))
        .isCloseTo(Math.pow(1 - 1e-5, 3 * 8 * 1082), within(0.02));
    assertThat(Double.parseDouble(lossy.get("deliveryRatio_ci95")))
        .isPositive()
        .isCloseTo(2.776 * deviation / Math.sqrt(5), within(1e-8));
    assertThat(
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                    "count(//*[@class='marker'])",
                    new InputSource(
                        shell.folder.resolve("out/deliveryRatio.svg").toUri().toString())))
        .isEqualTo("4");

    String summary = shell.read("out/summary.csv");
    Files.delete(
        shell
            .folder
            .resolve("out")
            .resolve(table("out/runs.csv").get(6).get("folder"))
            .resolve("report.json"));
    Shell.Job resumed = sweep(study);
    resumed.ok();
    assertThat(resumed.err()).contains("Resuming: 19 of 20");
    assertThat(shell.read("out/summary.csv")).isEqualTo(summary);

    Files.writeString(
        shell.folder.resolve("chain.yaml"), shell.read("chain.yaml").replace("800kbps", "80kbps"));
    sweep(study).ok();
    assertThat(table("out/summary.csv").getFirst())
        .as("an edited scenario runs anew")
        .containsEntry("delivered", "200");
  }

  @Test
  void expectationsSetTheExitStatus() throws Exception {
    shell
        .skymesh(
            Fixtures.run(
                "chain.yaml", "sim", "expect={deliveryRatio: 0.99, meanHops: {min: 3, max: 3}}"))
        .ok();
    Shell.Job run = shell.skymesh(Fixtures.run("chain.yaml", "sim", "expect.meanHops=2"));
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("meanHops is 3, and was expected to be at most 2");
    assertThat(shell.read("out/report.html")).contains("at most 2");
    Shell.Job gated =
        sweep(
            "--seeds",
            "2",
            "--set",
            "expect.deliveryRatio=0.99",
            "--vary",
            "events=[],[{at: 1s, stop: b}]");
    assertThat(gated.status()).isOne();
    assertThat(gated.err()).contains("2 of 4 runs were not as expected");
    Shell.Job bad = sweep("--vary", "network.routing=tag,tga");
    assertThat(bad.status()).isEqualTo(2);
    assertThat(bad.err()).contains("did you mean 'tag'");
  }

  @Test
  void realTimeRunsGoOneAtATimeAndTheirAppsReportFigures() throws Exception {
    Fixtures.requireRuntime("netns");
    sweep(
            "--runtime",
            "netns",
            "--seeds",
            "1",
            "--set",
            "nodes.3=",
            "--set",
            "nodes.2=",
            "--set",
            "traffic=",
            "--set",
            "apps.0={node: a, run: x}",
            "--vary",
            "apps.0.run=echo figure luck 7,echo figure luck 9")
        .ok();
    assertThat(table("out/runs.csv"))
        .extracting(row -> row.get("apps.luck"))
        .containsExactly("7", "9");
  }
}
