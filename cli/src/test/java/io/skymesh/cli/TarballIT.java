package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** The tar of macOS is bsdtar. Python reads the archive, as a third party to both. */
  @ParameterizedTest
  @ValueSource(strings = {"tar", "bsdtar"})
  void withEitherTarItsFilesBelongToRootAndHaveNoAttributes(String tar) throws Exception {
    Fixtures.requireTool(tar);
    Fixtures.requireTool("python3");
    Path bin = Files.createDirectory(shell.folder.resolve("bin"));
    String program = shell.start("sh", "-c", "command -v " + tar).ok().strip();
    Files.createSymbolicLink(bin.resolve("tar"), Path.of(program));
    shell.environment.put("PATH", bin + ":" + System.getenv("PATH"));
    String tarball = shell.start(Fixtures.ROOT.resolve("package").toString(), "dist").ok().strip();

    String list =
        """
        import sys, tarfile
        for file in tarfile.open(sys.argv[1]):
            attributes = [key for key in file.pax_headers if "xattr" in key]
            print(file.uid, file.gid, [file.uname, file.gname], attributes, file.name)
        """;
    assertThat(shell.start("python3", "-c", list, tarball).ok().lines())
        .allMatch(line -> line.startsWith("0 0 ['', ''] [] skymesh-"))
        .anyMatch(line -> line.matches(".*/libexec/\\d+/helm/skymesh/Chart.yaml"));
  }
}
