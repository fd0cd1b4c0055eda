package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A sweep's index page and plots, as a browser draws them. */
@Timeout(400)
class SweepPageIT {
  private static final String MARKUP = "</pre><script>document.title='x'</script>";

  /** The texts of any plot that leave its picture or cover another text. */
  private static final String MISPLACED_TEXTS =
      """
      [...document.querySelectorAll('svg')].flatMap(svg => {
        const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')];
        const boxes = texts.map(text => text.getBoundingClientRect());
        const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
        return texts.filter((text, i) => boxes[i].left < frame.left || boxes[i].right > frame.right
            || boxes[i].top < frame.top || boxes[i].bottom > frame.bottom
            || boxes.slice(i + 1).some(other => overlap(boxes[i], other)))
          .map(text => text.textContent);
      })
      """;

  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void write() throws IOException {
    Path scenario = Fixtures.chainFile(shell.folder);
    Files.writeString(scenario, Files.readString(scenario) + "# " + MARKUP + "\n");
  }

  private Shell.Job sweep(String... more) throws IOException {
    return shell.skymesh(
        Stream.concat(Stream.of("sweep", "chain.yaml", "--out=out"), Stream.of(more))
            .toArray(String[]::new));
  }

  private Path firstReport() throws IOException {
    String run = shell.read("out/runs.csv").replaceFirst("(?s).*?,(runs/[\\w-]+).*", "$1");
    return shell.folder.resolve("out").resolve(run).resolve("report.json");
  }

  private void open(Browser browser, String file) throws Exception {
    browser.open(shell.folder.resolve(file).toUri().toString());
    assertThat(browser.eval(MISPLACED_TEXTS)).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  /** The value of an expression of {@code e} for each element that a selector finds. */
  private static List<String> each(Browser browser, String selector, String expression)
      throws Exception {
    return browser
        .eval("[...document.querySelectorAll(arguments[0])].map(e => " + expression + ")", selector)
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  private static List<String> texts(Browser browser, String selector) throws Exception {
    return each(browser, selector, "e.textContent");
  }

  @Test
  void thePageHasTheWholeSweepAndItsCommandResumesIt() throws Exception {
    String printed =
        sweep(
                "--seeds=3",
                "--set=name=it's <b>$HOME",
                "--vary=network.routing=tag,gfg",
                "--vary=radios.link.ber=0,1e-8,1e-6,1e-4")
            .ok();
    assertThat(printed).contains("Index page: out/index.html");
    try (Browser browser = new Browser(shell)) {
      open(browser, "out/index.html");
      assertThat(browser.text("#status").strip()).isEqualTo("finished, no expectations set");
      assertThat(texts(browser, "#scenario")).containsExactly(shell.read("chain.yaml").strip());
      assertThat(texts(browser, "script, #command b")).isEmpty();
      assertThat(texts(browser, "figure:has(svg) a"))
          .containsExactlyInAnyOrderElementsOf(
              shell.leftOver("out").stream().filter(name -> name.endsWith(".svg")).toList());
      assertThat(texts(browser, "#main-means tbody tr")).hasSize(8);
      assertThat(texts(browser, "#runs tbody tr")).hasSize(24);
      assertThat(browser.text("#main-differences")).contains("excludes 0");
      assertThat(texts(browser, "#plot-meanDelayMs .y-title")).containsExactly("Mean delay (ms)");
      assertThat(browser.text("#plot-meanDelayMs figcaption")).contains("radios.link.ber");
      String command = browser.text("#command");

      open(browser, "out/deliveryRatio.svg");
      assertThat(texts(browser, ".x-title"))
          .containsExactly("Bit error rate of radio link, log scale");
      assertThat(texts(browser, ".y-label")).startsWith("0").endsWith("1");
      assertThat(each(browser, ".marker", "e.getAttribute('d')").stream().distinct()).hasSize(2);
      assertThat(each(browser, ".line", "getComputedStyle(e).strokeDasharray"))
          .hasSize(2)
          .doesNotHaveDuplicates();
      List<Double> places =
          each(browser, ".x-label", "e.getAttribute('x')").stream().map(Double::valueOf).toList();
      assertThat(places).hasSize(4);
      for (int i = 1; i < places.size(); i++) {
        assertThat(places.get(i) - places.get(i - 1)).isGreaterThan(60);
      }

      shell.environment.put("PATH", Fixtures.ROOT + ":" + System.getenv("PATH"));
      Shell.Job repeated = shell.start("bash", "-c", command);
      assertThat(repeated.ok()).isEqualTo(printed);
      assertThat(repeated.err()).contains("Resuming: 24 of 24");
    }
  }

  @Test
  void failedAndInvalidRunsShowInThePlotsAndTablesAlsoOnAPhone() throws Exception {
    String[] study = {
      "--seeds=2",
      "--set=expect.meanHops=2",
      "--vary=network.routing=tag,gfg",
      "--vary=radios.link.horizon=on,off radios.link.rate=10Gbps,10.01Gbps"
    };
    assertThat(sweep(study).status()).isOne();
    // No run in virtual time is late, so a stored run is given that verdict.
    Path report = firstReport();
    Files.writeString(
        report,
        Files.readString(report)
            .replace("\"ok\"", "\"invalid\"")
            .replaceFirst("\"reasons\" *: *\\[\\s*]", "\"reasons\": [\"the host was late\"]"));
    assertThat(sweep(study).status()).isOne();
    Files.writeString(
        shell.folder.resolve("phone.html"),
        "<iframe width=390 height=800 srcdoc=\""
            + shell.read("out/index.html").replace("&", "&amp;").replace("\"", "&quot;")
            + "\"></iframe>");

    try (Browser browser = new Browser(shell)) {
      open(browser, "out/index.html");
      assertThat(browser.text("#status")).contains("1 invalid run", "8 failed runs");
      assertThat(browser.text("#problems tbody tr"))
          .contains("seed 1", "left out of the means: the host was late", "meanHops is 3");
      assertThat(browser.text("#main-means tbody tr")).contains("1 of 2", "3 n=1");
      String plot = "#plot-meanDelayMs ";
      assertThat(String.join(" ", texts(browser, plot + ".y-label")))
          .isEqualTo("horizon: on, rate: 10 Gbit/s horizon: off, rate: 10.01 Gbit/s");
      assertThat(each(browser, plot + ".bar", "getComputedStyle(e).fill == 'rgb(255, 255, 255)'"))
          .containsExactly("true", "false", "false", "false");
      assertThat(texts(browser, plot + ".hatch")).as("gfg's two bars and its legend").hasSize(3);
      List<String> values = texts(browser, plot + ".value");
      assertThat(values.getFirst()).endsWith("(n=1)");
      assertThat(Double.valueOf(values.get(3))).isLessThan(Double.valueOf(values.get(1)));

      open(browser, "phone.html");
      String page = "frames[0].document.documentElement";
      assertThat(browser.eval(page + ".scrollWidth").asInt()).isBetween(300, 390);
      assertThat(browser.eval(page + ".querySelector('svg').clientWidth").asInt())
          .isBetween(320, 390);
    }
  }

  @Test
  void aSweepThatStopsEarlySetsAsideTheFilesOfTheOneBefore() throws Exception {
    sweep("--seeds=1").ok();
    Files.writeString(shell.folder.resolve("out/mine.svg"), "<svg/>");
    assertThat(shell.leftOver("out")).contains("deliveryRatio.svg", "summary.csv");
    Path report = firstReport();
    String summary = shell.read("out/summary.csv");

    Shell.Job endless = sweep("--seeds=1", "--jobs=1", "--vary=duration=1s,700h");
    Fixtures.await("the second run", () -> shell.leftOver("out/runs").size() == 3);
    assertThat(shell.leftOver("out")).doesNotContain("deliveryRatio.svg", "summary.csv");
    shell.pressCtrlC(endless);

    assertThat(endless.status()).isEqualTo(130);
    assertThat(shell.leftOver("out"))
        .containsExactlyInAnyOrder("index.html", "mine.svg", "runs", "earlier");
    assertThat(endless.err()).containsOnlyOnce("kept in out/earlier");
    try (Browser browser = new Browser(shell)) {
      open(browser, "out/index.html");
      assertThat(browser.text("header")).contains("unfinished", "interrupted", "1 of the 2 runs");
      assertThat(texts(browser, "#plot-deliveryRatio .marker")).hasSize(1);

      Files.delete(report);
      Files.createDirectories(report.resolve("in-the-way"));
      assertThat(sweep("--seeds=1").status()).isOne();
      open(browser, "out/index.html");
      assertThat(browser.text("header"))
          .contains("stopped at an error: seed 1: cannot write", "kept in earlier/");
    }
    assertThat(shell.read("out/earlier/summary.csv")).isEqualTo(summary);
  }

  @Test
  void aSweepWithNoNameForItsPageMakesNoRun() throws Exception {
    Path out = Files.createDirectory(shell.folder.resolve("out"));
    Files.writeString(out.resolve("index.html"), "mine");
    Files.writeString(out.resolve("skymesh-index.html"), "mine too");

    assertThat(sweep("--seeds=1").status()).isEqualTo(2);
    assertThat(shell.leftOver("out/runs")).isEmpty();
    assertThat(shell.read("out/skymesh-index.html")).isEqualTo("mine too");
  }

  @Test
  void failedTransfersAreCountedAndListed() throws Exception {
    String scenario = Fixtures.ROOT + "/scenarios/papers/aero-va.yaml";
    shell.skymesh("sweep", scenario, "--out=out", "--seeds=2", "--vary=events.0.loss=0,1").ok();

    assertThat(shell.read("out/index.html"))
        .contains("2 runs with a failed transfer", "2 runs with problems", "source &gt; sink")
        .doesNotContain("class=\"ok\"");
  }
}
