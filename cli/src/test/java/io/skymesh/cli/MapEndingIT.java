package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.runtime.client.ApiClient;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the live map shows once its run has ended, in each of the ways in which a run can end. */
@Timeout(400)
class MapEndingIT {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void writeScenario() throws Exception {
    Files.writeString(shell.folder.resolve("s.yaml"), MapIT.DRONES);
  }

  @Test
  void aRunWithATokenIsSteeredAndItsReportOutlivesIt() throws Exception {
    shell.environment.put("SKYMESH_TOKEN", "a-token-for-this-test");
    try (Browser browser = new Browser(shell)) {
      Shell.Job run =
          shell.skymesh(
              Fixtures.run(
                  "s.yaml",
                  "local",
                  "duration=12s",
                  "timeScale=auto",
                  "expect={deliveryRatio: 0.99}"));
      RunPauser pauser = new RunPauser(run.until("nodes ready;").api(), "a-token-for-this-test");
      pauser.holdAfter(1);
      browser.openMap(run);
      browser.enter("#search", "b");
      browser.click("#stop");
      browser.answer("steered with its token", "another-token");
      browser.answer("That token is wrong", "a-token-for-this-test");
      browser.awaitText("#undo", "stop b");
      pauser.release();

      assertThat(run.status()).as(run.err()).isEqualTo(1);
      browser.await("contact === 'gone'");
      assertThat(browser.text("#clock")).isEqualTo("The run has finished.");
      assertThat(browser.text("#ending"))
          .contains("expectations missed", "deliveryRatio is 0.", "Verdict on the host");
      assertThat(browser.text("#contact")).isEmpty();
      assertControlsAreDead(browser);
      assertThat(browser.errors()).isEmpty();

      browser.follow("#report");
      browser.awaitText("#now", "b stopped (set live)");
      assertThat(browser.text("#annotations")).contains("paused", "resumed");
      browser.eval("cursor.set(0)");
      browser.eval(
          "[...document.querySelectorAll('#annotation-rows tr')].find(row =>"
              + " row.innerText.includes('b stopped')).click()");
      assertThat(browser.eval("map.stopped.size").asInt()).as("at the fault's very start").isOne();
      assertThat(browser.text("#summary pre").lines())
          .isNotEmpty()
          .isSubsetOf(run.out().lines().toList());
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aSuspendedKilledDifferentOrInterruptedRunIsToldApart() throws Exception {
    try (Browser browser = new Browser(shell)) {
      Shell.Job first = shell.skymesh("run", "s.yaml");
      browser.openMap(first);
      browser.enter("#search", "b");
      signal("-STOP", first);
      browser.awaitText("#contact", "it is suspended");
      assertControlsAreDead(browser);
      signal("-CONT", first);
      browser.await("!$('controls').disabled && $('contact').hidden");

      signal("-KILL", first);
      browser.awaitText("#contact", "it was killed");
      assertControlsAreDead(browser);

      Shell.Job second =
          shell.skymesh(
              "run",
              "s.yaml",
              "--set=name=second",
              "--api=" + first.api().replace("http://", ""),
              "--out=out");
      browser.awaitText("#contact", "A different run, second, is now at this address");
      assertThat(browser.text("#name")).isEqualTo("<b>drones");
      assertControlsAreDead(browser);

      browser.click("#contact a");
      browser.await("typeof state === 'object' && state?.scenario === 'second' && state.timeS > 1");
      shell.pressCtrlC(second);
      assertThat(second.status()).isEqualTo(130);
      browser.await("contact === 'gone'");
      assertThat(browser.text("#clock")).isEqualTo("The run was interrupted.");
      assertThat(browser.text("#ending"))
          .contains("Interrupted at", "of 3600 s", "invalid", "Open the report");
      assertThat(shell.read("out/report.html")).contains("<h2>Interrupted at");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aFailedRunGivesItsCause() throws Exception {
    Fixtures.requireRuntime("netns");
    try (Browser browser = new Browser(shell)) {
      Shell.Job run =
          shell.skymesh(
              Fixtures.run("s.yaml", "netns", "apps=[{name: probe, node: a, run: 'exit 7'}]"));
      browser.openMap(run);
      run.until("with status 7");
      browser.await("state.timeS > 2");
      new ApiClient(run.api()).stop();

      assertThat(run.status()).isEqualTo(1);
      browser.await("contact === 'gone'");
      assertThat(browser.text("#clock")).isEqualTo("The run has failed.");
      assertThat(browser.text("#ending"))
          .contains("Failed at", "it was stopped", "app probe on a ended", "status 7");
    }
  }

  private void signal(String signal, Shell.Job job) throws Exception {
    shell.start("kill", signal, Long.toString(job.process().pid())).ok();
  }

  private static void assertControlsAreDead(Browser browser) throws Exception {
    for (String control : new String[] {"#pause", "#add", "#stop", "#speed"}) {
      assertThat(browser.isDisabled(control)).as(control).isTrue();
    }
    assertThat(browser.eval("+getComputedStyle($('pause')).opacity").asDouble()).isLessThan(0.5);
    assertThat(browser.eval("map.onDrop").isNull()).isTrue();
  }
}
