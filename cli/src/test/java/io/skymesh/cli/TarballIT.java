package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The tarball, away from the sources. */
class TarballIT {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void unpackedItRunsTheFirstJobAndCompletesCommands() throws Exception {
    String tarball = shell.start(Fixtures.ROOT.resolve("package").toString(), "dist").ok().strip();
    Path home = Files.createDirectory(shell.folder.resolve("some where"));
    shell.start("tar", "-xzf", tarball, "--strip-components=1", "-C", home.toString()).ok();

    Shell.Job run =
        shell.start(
            home.resolve("skymesh").toString(),
            "run",
            home.resolve("scenarios/hello.yaml").toString(),
            "--set=duration=3s",
            "--out=out");
    run.ok();
    assertThat(run.err()).doesNotContain("building");
    assertThat(shell.report("out").packets().delivered()).isPositive();
    for (String part : List.of("helm/skymesh/Chart.yaml", "dashboards", "wireshark/skymesh.lua")) {
      assertThat(home.resolve(part)).exists();
    }
    assertThat(
            shell
                .start(
                    "bash",
                    "-c",
                    ". \"$0\"; COMP_WORDS=(skymesh swe) COMP_CWORD=1 COMP_LINE='skymesh swe';"
                        + " _complete_skymesh; echo \"${COMPREPLY[@]}\"",
                    home.resolve("completion/skymesh.bash").toString())
                .ok())
        .isEqualToIgnoringWhitespace("sweep");
  }
}
