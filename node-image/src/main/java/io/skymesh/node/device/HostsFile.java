package io.skymesh.node.device;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.apps.HostNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Puts the nodes' names in a container's hosts file. */
final class HostsFile {
  private HostsFile() {}

  /**
   * Keeps the other lines, except the one that gives this node's name an address outside the mesh.
   * The file is written in place, as it is a mount that other containers may share.
   */
  static void update(Path file, HostNames names, int node) {
    try {
      Set<String> lines = new LinkedHashSet<>(names.lines());
      Files.readAllLines(file).stream()
          .filter(line -> !List.of(line.split("\\s+", -1)).contains(names.of(node)))
          .forEach(lines::add);
      Files.write(file, lines);
    } catch (IOException e) {
      throw new RunFailedException("cannot write the nodes' names to " + file, e);
    }
  }
}
