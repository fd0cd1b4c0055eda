package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** The gate of the load-test guide, as the tests of several runtimes follow it. */
record LoadTestGate(Shell shell) {
  static final ManualPage GUIDE = new ManualPage("guides/load-test.md");

  /** The guide's commands that run the gate, and ask why it has failed. */
  static List<String> steps() throws IOException {
    return GUIDE.blocks("sh").stream().dropWhile(step -> !step.contains("gate.yaml")).toList();
  }

  /**
   * Elastic time keeps a busy host from failing the gate's limits. It cannot hide that host from
   * real applications, so any verdict will do.
   */
  void save() throws IOException {
    Files.writeString(
        shell.folder.resolve("gate.yaml"),
        GUIDE.blocks("yaml").getLast() + "  - {verdict: invalid}\ntimeScale: auto\n");
  }

  void assertPassedAndThenFailed(String out) throws IOException {
    Report healthy = shell.report("runs/healthy");
    Fixtures.assertAddsUp(healthy);
    assertThat(healthy.expectations()).hasSize(8).allMatch(Report.Check::met);
    assertThat(healthy.figure("apps.p99Ms")).as("two round trips over 300 km").isGreaterThan(4);
    assertThat(shell.read("runs/healthy/junit.xml"))
        .contains("tests=\"9\" failures=\"0\" errors=\"0\"");

    Report broken = new EventFiles(shell.folder.resolve("runs/broken")).assertAddUpToTheReport();
    assertThat(broken.expectations().stream().filter(check -> !check.met()).map(Report.Check::name))
        .contains(
            "apps.p99Ms", "deliveryRatio (8 s to 12 s)", "goodputBps (8 s to 12 s)", "app load")
        .doesNotContain("verdict", "app web");
    assertThat(shell.read("runs/broken/junit.xml"))
        .contains("<failure message=\"app load is required");
    assertThat(out).containsOnlyOnce("The gate has failed").contains("It was dropped as");
  }
}
