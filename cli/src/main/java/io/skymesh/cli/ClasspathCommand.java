package io.skymesh.cli;

import io.skymesh.runtime.host.Installation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code skymesh classpath}. */
@Command(
    name = "classpath",
    description = "Prints the class path against which a plug-in is compiled.")
final class ClasspathCommand implements Runnable {
  @Option(
      names = "--maven",
      description =
          "Prints a folder with the API and the test kit in the layout of a Maven repository.")
  private boolean maven;

  @Override
  public void run() {
    System.out.println(
        maven
            ? Installation.home().resolve("maven")
            : Installation.home().resolve("node-lib") + "/*");
  }
}
