package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.report.Report;
import io.skymesh.runtime.client.ApiClient;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A user at the live map, in a real browser. */
@Timeout(400)
class MapIT {
  static final String HOSTILE = "<img src=x onerror=hit=1></script>";

  @RegisterExtension final Shell shell = new Shell();

  /** Four drones in a row, 450 m from end to end, of which each reaches only the next. */
  static final String DRONES =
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
      Shell.Job run = shell.skymesh("run", "s.yaml");
      browser.openMap(run);
      ApiClient api = new ApiClient(run.api());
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
      browser.await("$('delivery').querySelector('b').innerText.startsWith('0%')");
      browser.await("!$('route').innerText.includes('arrived') && !map.path.length");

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
    browser.await("/0 received, [1-9]\\d* forwarded/.test($('details').innerText)");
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
    assertThat(browser.text("#marks"))
        .contains("cut link", "a packet's path", "still and low", "selected");
    browser.click("#undo .end");
    browser.awaitText("#why", "up: 150.0 m");

    browser.enter("#search", "b");
    browser.type("#heading", "90");
    browser.enter("#speed", "2");
    browser.awaitText("#position", "90° at 2.0 m/s");
    browser.click("#stop");
    browser.await("map.nodes.size === 4 && map.stopped.size === 1");
    browser.awaitText("#position", "Stopped by a fault");
    browser.awaitText("#marks", "stopped by a fault");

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
  void ordersAreSentOnceAndEveryBrowserSeesThem() throws Exception {
    Files.writeString(shell.folder.resolve("s.yaml"), DRONES);
    try (Browser browser = new Browser(shell);
        Browser second = new Browser(shell)) {
      Shell.Job run = shell.skymesh("run", "s.yaml", "--set=timeScale=auto");
      browser.openMap(run);
      ApiClient api = new ApiClient(run.api());
      browser.awaitText("#flow-list", "a → d, 80 kbit/s");
      // The first click opens a panel, whose buttons come to lie under the pointer.
      browser.eval("addEventListener('click', event => (window.clicks ??= []).push(event.detail))");
      browser.doubleClick(browser.pixelIn("#flow-list .link", 0.3));
      browser.awaitText("#title", "a → d");
      assertThat(browser.eval("clicks.join()").asText())
          .as("the second click reaches no button")
          .isEqualTo("1");

      browser.enter("#search", "b");
      browser.enter("#other", "a");
      browser.type("#rate", browser.text("#ramp-max"));
      String rate = browser.text("#ramp-max");
      browser.pressRepeatedly("#start");
      browser.awaitText("#start", "Flow started");
      browser.pressRepeatedly("#start");
      browser.pressRepeatedly("#cut");
      browser.awaitText("#undo", "cut b a");
      browser.pressRepeatedly("#cut");
      assertThat(api.get("/flows", JsonNode.class)).hasSize(2);
      assertThat(api.get("/faults", JsonNode.class)).hasSize(1);

      browser.reload();
      browser.awaitText("#flow-list", "b → a, " + rate + " (started live)");
      second.openMap(run);
      second.awaitText("#undo", "cut b a");
      second.pressRepeatedly("#flow-list .end");
      browser.awaitText("#flows-title", "1 flow");
      second.click("#undo .end");
      browser.await("!map.frame.cuts.length && !$('undo').querySelector('.end')");
      assertThat(api.partialReport().steering())
          .extracting(Report.Order::kind)
          .containsExactly("flow", "stop flow 1");

      mapAndPanelAgreeInAPause(browser, api, run);
      assertThat(browser.errors()).isEmpty();
    }
  }

  private void mapAndPanelAgreeInAPause(Browser browser, ApiClient api, Shell.Job run)
      throws Exception {
    browser.enter("#search", "b");
    browser.await("$('speed').value === '0'");
    assertThat(browser.isDisabled("#fly")).isTrue();
    // The course changes behind the boxes' back, and typing one of them must not undo that.
    shell
        .start(
            "curl",
            "-sf",
            "--noproxy",
            "*",
            run.api() + "/moves",
            "-d",
            "{node: b, heading: 180deg, speed: 0.5m/s}")
        .ok();
    browser.await("$('heading').value === '180'");
    browser.enter("#speed", "0.25");
    browser.awaitText("#position", "180° at 0.3 m/s");
    assertThat(api.partialReport().steering().getLast().order()).doesNotContain("heading");

    browser.click("#pause");
    browser.awaitText("#pause", "Resume");
    int[] at = browser.pixelOf("b");
    browser.drag(at, new int[] {at[0], at[1] - 200}, false);
    browser.await("!map.dragged.size");
    String place =
        browser
            .eval("map.frame.nodes[1].slice(1, 3).map(degrees => degrees.toFixed(4)).join(', ')")
            .asText();
    assertThat(browser.pixelOf("b")[1]).isCloseTo(at[1] - 200, within(3));
    browser.awaitText("#position", place + "; 50 m; 180° at 0.3 m/s");
    browser.enter("#heading", "90");
    browser.awaitText("#position", place + "; 50 m; 90° at 0.3 m/s");
    browser.pressRepeatedly("#stop");
    browser.await("map.stopped.has(1) && $('stop').disabled");
    browser.awaitText("#neighbours", "none");
    browser.awaitText("#counts", "3 nodes");
    assertThat(api.get("/faults", JsonNode.class)).hasSize(2);
  }

  @Test
  void searchBringsEveryAircraftIntoViewAndAnOverloadShows() throws Exception {
    Files.writeString(
        shell.folder.resolve("s.yaml"),
        """
        duration: 1h
        timeScale: auto
        radios: {air: {kind: omni, range: 10km, rate: 100kbps, queue: 100000}}
        nodes:
          - {id: a, at: {x: 0km, y: 0km, alt: 1km}}
          - {id: b, at: {x: 1km, y: 0km, alt: 1km}}
          - {generate: gauss-markov, count: 17, area: {width: 900km, height: 900km}, alt: 9km, speed: 250m/s}
        network: {routing: direct}
        traffic: [{from: a, to: b, rate: 400kbps, size: 250B}]
        """);
    try (Browser browser = new Browser(shell)) {
      browser.openMap(shell.skymesh("run", "s.yaml"));
      browser.pressRepeatedly("#closer");
      for (int i = 1; i <= 17; i++) {
        browser.enter("#search", "N" + i);
        assertThat(browser.text("#title")).isEqualTo("n" + i);
        int[] at = browser.pixelOf("n" + i);
        assertThat(
                browser
                    .eval("document.elementFromPoint(arguments[0], arguments[1]).id", at[0], at[1])
                    .asText())
            .isEqualTo("sky");
        assertThat(at[1])
            .isLessThan(browser.eval("document.querySelector('.legend').offsetTop").asInt());
      }
      // The radio carries a quarter of the flow, less the headers, and the queue takes the rest.
      browser.await(
          "state.timeS > 8 && parseFloat($('delivery').querySelector('b').innerText) < 26");
      assertThat(browser.eval("parseFloat($('delivery').querySelector('b').innerText)").asDouble())
          .isBetween(19.0, 26.0);
      assertThat(browser.text("#counts")).contains(" 0 dropped");
    }
  }
}
