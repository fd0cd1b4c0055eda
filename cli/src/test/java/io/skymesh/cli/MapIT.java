package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.runtime.client.ApiClient;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A user at the live map and then at the report, in a real browser. */
@Timeout(400)
class MapIT {
  private static final String HOSTILE = "<img src=x onerror=hit=1></script>";

  @RegisterExtension final Shell shell = new Shell();

  /** Four drones in a row, 450 m from end to end, of which each reaches only the next. */
  private static final String DRONES =
      """
      name: '<b>drones'
      duration: 1h
      radios:
        link: {kind: directional, range: 200m}
        adsb: {kind: omni, range: 290m}
      nodes:
        - {id: a, at: {x: 0m, y: 0m, alt: 50m}}
        - {id: b, at: {x: 150m, y: 0m, alt: 50m}}
        - {id: '%s', at: {x: 300m, y: 0m, alt: 50m}}
        - {id: d, at: {x: 450m, y: 0m, alt: 50m}}
      network: {routing: tag}
      traffic:
        - {from: a, to: d, rate: 80kbps}
      """
          .formatted(HOSTILE);

  @Test
  void aDragBreaksALinkAndStopsDeliveryAndAnAddedNodeMendsIt() throws Exception {
    Files.writeString(shell.folder.resolve("s.yaml"), DRONES);
    try (Browser browser = new Browser(shell)) {
      Shell.Job run = shell.skymesh("run", "s.yaml").until("nodes ready;");
      String url = run.err().replaceFirst("(?s).*Live map: (\\S+)/\n.*", "$1");
      ApiClient api = new ApiClient(url);
      browser.open(url + "/");
      looksIntoNodesAndPaths(browser);

      int[] home = browser.pixelOf("b");
      browser.drag(home, new int[] {home[0], home[1] - 380}, false);
      browser.await("map.frame.links.filter(link => link[2] === 0).length === 1");
      assertThat(api.why("a", "b").radios().getFirst().reason()).startsWith("out of range");
      long dropped = api.status().counts().dropped();
      Fixtures.await("drops", () -> api.status().counts().dropped() > dropped + 20);
      long delivered = api.status().counts().delivered();
      Fixtures.await("more drops", () -> api.status().counts().dropped() > dropped + 40);
      assertThat(api.status().counts().delivered()).isPositive().isEqualTo(delivered);
      browser.awaitText("#delivery b", "0%");

      browser.click("#add");
      browser.type("#new-id", "relay");
      browser.drag(home, home, false);
      Fixtures.await("delivery again", () -> api.status().counts().delivered() > delivered);
      steersAndPauses(browser, api);
      assertThat(browser.eval("typeof hit + document.images.length").asText())
          .isEqualTo("undefined0");
      assertThat(browser.errors()).isEmpty();
      keepsOtherSitesOut(browser, api);
    }
  }

  private void looksIntoNodesAndPaths(Browser browser) throws Exception {
    browser.await("map.frame.links.filter(link => link[3] > 0).length === 3");
    assertThat(browser.text("#name")).isEqualTo("<b>drones");
    double metresPerPixel = browser.eval("map.view.metresPerPixel").asDouble();
    assertThat((browser.pixelOf("d")[0] - browser.pixelOf("a")[0]) * metresPerPixel)
        .isCloseTo(450, within(3.0));
    browser.clickNode("b", false);
    browser.awaitText("#neighbours", HOSTILE);
    assertThat(browser.text("#details"))
        .contains("locked on a", "link 1: 0/100", "2 links among 3 nodes");
    browser.enter("#search", "a");
    browser.clickNode("d", true);
    browser.awaitText("#route", "arrived after 3 hops: 3 greedy");
    assertThat(browser.text("#hops")).contains(HOSTILE);
    assertThat(browser.text("#why")).contains("out of range: 450.0 m apart");
  }

  private void steersAndPauses(Browser browser, ApiClient api) throws Exception {
    browser.enter("#search", "d");
    browser.enter("#other", "rel");
    browser.awaitText("#route", "No packets go this way");
    browser.click("#start");
    browser.awaitText("#route", "arrived after 2 hops");
    browser.enter("#other", HOSTILE);
    browser.click("#cut");
    browser.awaitText("#why", "link_cut");
    browser.awaitText("#undo", "cut d " + HOSTILE);
    browser.click("#undo button");
    browser.awaitText("#why", "up: 150.0 m");

    browser.enter("#search", "b");
    browser.type("#heading", "90");
    browser.enter("#speed", "2");
    browser.awaitText("#position", "90° at 2.0 m/s");
    browser.click("#stop");
    browser.await("map.nodes.size === 4");

    browser.click("#pause");
    browser.awaitText("#pause", "Resume");
    Thread.sleep(1_000);
    double pausedS = api.status().timeS();
    Thread.sleep(500);
    assertThat(api.status().timeS()).isEqualTo(pausedS);
    browser.click("#pause");
    Fixtures.await("time", () -> api.status().timeS() > pausedS);
  }

  /** One site has a name that leads here; another is a port of this host. */
  private void keepsOtherSitesOut(Browser browser, ApiClient api) throws Exception {
    browser.open(api.url().replace("127.0.0.1", "other.example") + "/status");
    assertThat(browser.text("body")).contains("may be another site's").doesNotContain("drones");
    assertThat(
            browser.eval("fetch('/pause', {method: 'POST'}).then(answer => answer.status)").asInt())
        .isEqualTo(403);
    browser.open(api.status().metrics().getFirst());
    assertThat(
            browser
                .eval(
                    "fetch(arguments[0] + '/status').then(() => 'read', () => 'refused')",
                    api.url())
                .asText())
        .isEqualTo("refused");
    browser.eval(
        "fetch(arguments[0] + '/pause', {method: 'POST', mode: 'no-cors'}).catch(() => null)",
        api.url());
    assertThat(api.status().paused()).isFalse();
  }

  @Test
  void theReportReplaysTheRunAndNeedsNothingElse() throws Exception {
    Files.writeString(shell.folder.resolve("s.yaml"), DRONES);
    shell
        .skymesh(Fixtures.run("s.yaml", "sim", "duration=20s", "events=[{at: 15s, stop: b}]"))
        .ok();
    try (Browser browser = new Browser(shell)) {
      browser.open(
          Files.move(shell.folder.resolve("out/report.html"), shell.folder.resolve("alone.html"))
              .toUri()
              .toString());
      assertThat(browser.text("h1")).isEqualTo("<b>drones verdict: ok");
      assertThat(browser.text(".figures")).contains("75.00%", "150 of 200");
      assertThat(browser.text(".charts"))
          .contains(
              "Delivery and paths",
              "IP packets delivered",
              "Delay",
              "hops",
              "no_route",
              "Control overhead");
      browser.awaitText("#clock", "4 nodes and 3 links");
      assertThat(browser.eval("map.frame.links[0][3]").asDouble())
          .as("1,082 bytes ten times a second")
          .isCloseTo(86_560, withinPercentage(5));
      browser.enter("#search", "<img");
      assertThat(browser.eval("map.ids[map.selected[0]]").asText()).isEqualTo(HOSTILE);
      browser.type("#time", "\uE010");
      browser.awaitText("#clock", "3 nodes and 1 links");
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
}
