package io.skymesh.runtime.docker;

import io.skymesh.core.RunFailedException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Copies files into a container. Unlike a mount, a copy also works with an engine on another
 * machine.
 */
final class ContainerFiles {
  private ContainerFiles() {}

  /** Puts texts and files, by relative path, in a folder where any user can read them. */
  static void copy(
      String container, String target, Map<String, String> texts, Map<String, Path> files) {
    try {
      Path outer = Files.createTempDirectory("skymesh");
      Path folder = outer.resolve("files");
      try {
        for (Map.Entry<String, String> text : texts.entrySet()) {
          Files.writeString(place(folder, text.getKey()), text.getValue());
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
          Files.copy(file.getValue(), place(folder, file.getKey()));
        }
        for (File file : everythingIn(folder)) {
          file.setReadable(true, false);
          file.setExecutable(file.isDirectory(), false);
        }
        Docker.call("cp", folder + "/.", container + ":" + target);
      } finally {
        everythingIn(outer).reversed().forEach(File::delete);
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot copy files to " + container, e);
    }
  }

  private static Path place(Path folder, String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return file;
  }

  private static List<File> everythingIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.map(Path::toFile).toList();
    }
  }
}
