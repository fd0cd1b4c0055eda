package io.skymesh.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** A page of the manual, whose commands a test runs as a reader would type them. */
record ManualPage(String path) {
  /** The contents of the page's fenced blocks of one language, in order. */
  List<String> blocks(String language) throws IOException {
    return OutsideJar.blocks(path, language);
  }

  /** Runs shell commands in the shell's folder, which looks like Skymesh's top folder to them. */
  static Shell.Job run(Shell shell, List<String> blocks) throws IOException {
    for (String name : List.of("skymesh", "helm", "scenarios", "wireshark")) {
      Files.createSymbolicLink(shell.folder.resolve(name), Fixtures.ROOT.resolve(name));
    }
    return shell.start("bash", "-ec", String.join("", blocks));
  }
}
