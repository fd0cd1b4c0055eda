package io.skymesh.cli;

import io.skymesh.runtime.host.Installation;
import picocli.CommandLine.Command;

/** {@code skymesh classpath}. */
@Command(
    name = "classpath",
    description = "Prints the class path against which a plug-in is compiled.")
final class ClasspathCommand implements Runnable {
  @Override
  public void run() {
    System.out.println(Installation.home().resolve("node-lib") + "/*");
  }
}
