package io.skymesh.bench;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Builds another commit of this repository in the folder {@code .build}, where it is kept. */
final class Checkout {
  private Checkout() {}

  /** Returns the launcher of a commit, once that is built. */
  static String launcher(Workbench work, String commit) throws IOException, InterruptedException {
    String root = work.bench.resolve("..").normalize().toString();
    String hash;
    try {
      hash =
          work.command(
                  "",
                  List.of(
                      "git",
                      "-C",
                      root,
                      "rev-parse",
                      "--verify",
                      "--end-of-options",
                      commit + "^{commit}"))
              .text()
              .strip();
    } catch (RunFailedException _) {
      throw new BadInputException("this repository has no commit " + Text.quote(commit));
    }
    Path folder = Path.of(root, ".build", "commit-" + hash);
    if (!Files.isDirectory(folder)) {
      System.err.println("Building " + hash.substring(0, 7));
      String archive = work.folder.resolve("commit.tar").toString();
      Path partial = Files.createTempDirectory(Path.of(root, ".build"), "partial");
      work.command("", List.of("git", "-C", root, "archive", "--output", archive, hash));
      work.command("", List.of("tar", "-xf", archive, "-C", partial.toString()));
      Files.move(partial, folder);
    }
    String launcher = folder.resolve("skymesh").toString();
    work.command("", List.of(launcher, "--version"));
    return launcher;
  }
}
