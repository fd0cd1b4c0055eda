package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.core.Text;
import io.skymesh.report.FlowResult;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A user at the report's page, in a real browser. */
@Timeout(400)
class ReportPageIT {
  private static final String END_KEY = "\uE010";
  private static final String DELIVERY = "#run-view figure:nth-child(1)";

  @RegisterExtension final Shell shell = new Shell();

  /** Runs the drones in sim, and opens the page far from the run's other files. */
  private Shell.Job show(Browser browser, String... overrides) throws Exception {
    Files.writeString(shell.folder.resolve("s.yaml"), MapIT.DRONES);
    return show(browser, shell.skymesh(Fixtures.run("s.yaml", "sim", overrides)));
  }

  private Shell.Job show(Browser browser, Shell.Job run) throws Exception {
    assertThat(run.status()).as(run.err()).isLessThan(2);
    browser.resize(1280, 800);
    browser.open(
        Files.copy(
                shell.folder.resolve("out/report.html"),
                Files.createTempDirectory(shell.folder, "alone").resolve("page.html"))
            .toUri()
            .toString());
    browser.awaitText("#clock", "node");
    return run;
  }

  @Test
  void theReportReplaysTheRunAndNeedsNothingElse() throws Exception {
    try (Browser browser = new Browser(shell)) {
      Shell.Job run = show(browser, "duration=20s", "events=[{at: 15s, stop: b}]");

      assertThat(browser.text("h1")).isEqualTo("<b>drones");
      assertThat(browser.text(".figures")).contains("75.00%", "150 of 200");
      assertThat(run.out()).startsWith(browser.text("#summary pre"));
      assertThat(browser.text("#summary pre")).contains("fidelity");
      browser.eval("cursor.set(10)");
      assertThat(browser.text("#clock")).contains("4 nodes and 3 links");
      assertThat(browser.eval("map.frame.links[0][3]").asDouble())
          .as("1,082 bytes ten times a second")
          .isCloseTo(86_560, withinPercentage(5));
      browser.enter("#search", "<img");
      browser.awaitText("#now", MapIT.HOSTILE);
      browser.type("#time", END_KEY);
      browser.awaitText("#clock", "3 nodes and 1 link");
      browser.awaitText("#marks", "stopped by a fault");
      browser.click("#play");
      browser.awaitText("#clock", "4 nodes");
      assertThat(
              browser.eval("typeof hit + performance.getEntriesByType('resource').length").asText())
          .isEqualTo("undefined0");
      assertThat(browser.errors()).isEmpty();
    }
    assertThat(shell.read("out/flows.csv")).contains("\na,d,traffic,200,150,150,3,");
    shell.skymesh("run", "out/resolved-scenario.json", "--runtime", "sim", "--out", "again").ok();
    assertThat(shell.read("again/report.json")).isEqualTo(shell.read("out/report.json"));
  }

  @Test
  void whatFailedComesFirstAndEveryFaultCanBeSeen() throws Exception {
    try (Browser browser = new Browser(shell)) {
      show(
          browser,
          "duration=20min",
          "expect={deliveryRatio: 0.999}",
          "transfers=[{from: a, to: b, size: 1MB, start: 902s, timeout: 5s}]",
          "events=[{at: 302s, jam: {x: 450m, y: 0m}, radius: 20m, for: 6s, radio: link}, {at: 601s,"
              + " outage: d, rate: 1, for: 2s}, {at: 901s, cut: [a, b], for: 20s}]");

      assertThat(browser.eval("$('outcome').className").asText()).isEqualTo("failed");
      assertThat(browser.text("#outcome"))
          .contains(
              "1 of 2 expectations missed; 1 transfer failed",
              "a > b was reset after 0 of 1,000,000 bytes");
      assertThat(browser.text("#host")).contains("Verdict on the host: ok");
      assertThat(browser.text("#gateways")).contains("was reset", "reliable transfer");
      assertThat(browser.eval("$('time').getBoundingClientRect().bottom + scrollY").asInt())
          .isLessThan(800);

      browser.click("#annotation-rows tr:nth-child(1)");
      browser.awaitText("#now", "1. jamming within 0.02 km");
      assertThat(browser.eval("[map.frame.timeS, map.frame.jamming.length].join()").asText())
          .isEqualTo("302,1");
      assertThat(browser.text(DELIVERY))
          .as("6 of 10 s were jammed")
          .contains("300 to 310 s", "delivered 40% (40 of 100)");
      browser.click("#annotation-rows tr:nth-child(2)");
      browser.awaitText("#marks", "radios off");
      browser.click("#annotation-rows tr:nth-child(3)");
      browser.awaitText("#marks", "cut link");

      int[] at = browser.pixelIn(DELIVERY + " .u-over", 105 / 1200.0);
      browser.drag(at, at, false);
      assertThat(browser.eval("+$('time').value").asDouble()).isCloseTo(105, within(3.0));
      assertThat(browser.eval("map.frame.timeS").asDouble()).isEqualTo(100);
      assertThat(browser.texts(".over-time .readout"))
          .hasSizeGreaterThan(3)
          .allMatch(text -> text.startsWith("100 to 110 s"));

      browser.resize(390, 800);
      browser.await(
          "document.documentElement.scrollWidth <= 390 &&"
              + " document.querySelector('.u-wrap').offsetWidth < 390");
      assertThat(browser.eval("$('time').offsetWidth").asInt()).isGreaterThan(200);
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void everyFlowIsListedWorstFirstAndOpensOnTheMap() throws Exception {
    try (Browser browser = new Browser(shell)) {
      show(
          browser,
          shell.skymesh(
              Fixtures.run(
                  Fixtures.ROOT.resolve("scenarios/faults.yaml"), "sim", "nodes.2.count=40")));
      List<FlowResult> flows = shell.report("out").flows();
      String from = "#flow-rows td:first-child";

      assertThat(browser.texts(from))
          .hasSize(40)
          .containsExactlyElementsOf(
              flows.stream()
                  .sorted(
                      Comparator.comparing(FlowResult::deliveryRatio)
                          .thenComparing(FlowResult::meanDelayMs, Comparator.reverseOrder()))
                  .map(FlowResult::from)
                  .toList());
      browser.click("#flow-headings th:nth-child(9) button");
      assertThat(browser.texts(from).getFirst())
          .isEqualTo(
              flows.stream()
                  .max(Comparator.comparing(FlowResult::meanDelayMs))
                  .orElseThrow()
                  .from());
      browser.type("#flow-filter", "jammed");
      assertThat(browser.texts(from))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(
              flows.stream()
                  .filter(flow -> flow.dropped().containsKey("jammed"))
                  .map(FlowResult::from)
                  .toList());
      assertThat(browser.text("#distributions")).contains("delay, in ms (log scale)");

      show(
          browser,
          "duration=20s",
          "events=[{at: 10s, degrade: [a, b], loss: 0.999999, for: 3s, radio: link}]");
      browser.click("#flow-rows tr");
      browser.awaitText("#flow-view", "bit_error 10");
      assertThat(browser.text("#flow-view"))
          .contains(
              "170 of 200 packets delivered",
              "Dropped at a (30 bit_error)",
              "its frame to b was lost");
      assertThat(browser.eval("JSON.stringify([map.path, [...map.drops]])").asText())
          .isEqualTo("[[[0,1,\"lost\"]],[[0,10]]]");
      browser.click("#earlier-packet");
      assertThat(browser.text("#flow-path")).contains("arrived after 3 hops");
      assertThat(browser.eval("map.path.map(hop => hop[1]).join()").asText()).isEqualTo("1,2,3");
      browser.click("#close-flow");
      assertThat(browser.eval("map.path.length").asInt()).isZero();
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void packetsInFlightAreShownAndNoTrafficIsNoPercentage() throws Exception {
    try (Browser browser = new Browser(shell)) {
      // The link takes 1,082 bytes five times a second, and the flow offers ten.
      show(browser, "duration=10s", "radios.link.rate=43280bps", "traffic.0.to=b");
      assertThat(browser.eval("$('outcome').className").asText()).isEqualTo("warning");
      assertThat(browser.text("#outcome"))
          .containsPattern("5[01] packets \\(5[01].00%\\) still in flight");
      assertThat(browser.text("#packets")).containsPattern("in flight at the end\\s+5[01]");
      assertThat(browser.text("#run-view")).contains("in flight at the end");

      show(browser, "duration=10s", "traffic=[]");
      assertThat(browser.text("body"))
          .contains("without traffic", "No flow sent a packet")
          .doesNotContainPattern("(?<![\\d.])0(\\.0+)?%");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void appsHaveTheirOutcomesAndTheirGoodputACurve() throws Exception {
    Fixtures.requireRuntime("netns", "iperf3");
    Files.writeString(shell.folder.resolve("s.yaml"), MapIT.DRONES);
    try (Browser browser = new Browser(shell)) {
      Shell.Job run =
          shell.skymesh(
              Fixtures.run(
                  "s.yaml",
                  "netns",
                  "duration=8s",
                  "apps=[{name: server, node: b, run: 'trap \"\" TERM; iperf3 -s; sleep 9'}, {name:"
                      + " probe, node: a, run: 'exit 7'}, {name: load, node: a, start: 2s, run:"
                      + " 'until iperf3 -c b -t 60 -b 1M -l 1000; do sleep 0.2; done'}]"));
      shell.skymesh("report", "--api", run.until("nodes ready;").api(), "--out=fetched").ok();
      show(browser, run);
      assertThat(shell.read("fetched/report.html"))
          .as("'report' waits for the apps")
          .contains("1 app failed")
          .doesNotContain("not known yet");

      assertThat(browser.text("#outcome"))
          .contains("1 app failed", "app probe on a ended", "with status 7");
      assertThat(browser.texts("#apps td:nth-child(2)")).containsExactly("probe", "server", "load");
      assertThat(run.out()).startsWith(browser.text("#summary pre"));
      long bitsPerS = shell.report("out").goodput().getFirst().bitsPerS().getLast();
      browser.type("#time", END_KEY);
      assertThat(browser.texts("figure"))
          .anyMatch(
              chart ->
                  chart.contains("Goodput")
                      && chart.contains("a > b, tcp 5201 " + Text.format("%,d bit/s", bitsPerS)));
      assertThat(browser.text("#goodput")).contains("tcp 5201", "bit/s");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
