package io.skymesh.runtime.sweep;

import io.skymesh.core.RunFailedException;
import io.skymesh.report.files.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps a finished sweep's files in the subfolder {@code earlier} while the next sweep is
 * unfinished. A marker file tells such a folder from one that the user has made, which is left
 * alone: the files then go to {@code earlier-2}, and so on.
 */
final class KeptFiles {
  private static final String NAME = "earlier";
  private static final String MARKER = ".skymesh-earlier";

  private final Path parent;

  KeptFiles(Path parent) {
    this.parent = parent;
  }

  /** The folders that hold kept files. There is seldom more than one. */
  List<Path> folders() {
    return Stream.ofNullable(parent.toAbsolutePath().toFile().list())
        .flatMap(Stream::of)
        .filter(name -> name.matches(NAME + "(-\\d+)?"))
        .sorted()
        .map(parent::resolve)
        .filter(KeptFiles::isMarked)
        .toList();
  }

  private static boolean isMarked(Path folder) {
    return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) && exists(folder.resolve(MARKER));
  }

  private static boolean exists(Path file) {
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  /** Moves the files to a folder in which they replace nothing. */
  void keep(List<Path> files) {
    if (files.isEmpty()) {
      return;
    }
    Path folder = folderFor(files);
    try {
      Files.createDirectories(folder);
      Files.writeString(folder.resolve(MARKER), "");
      for (Path file : files) {
        Path kept = Files.move(file, folder.resolve(file.getFileName()));
        if (IndexPage.NAMES.contains(String.valueOf(kept.getFileName()))) {
          AtomicFile.write(kept, IndexPage.inSubfolder(Files.readString(kept)));
        }
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot keep the earlier sweep's files in " + folder, e);
    }
  }

  private Path folderFor(List<Path> files) {
    for (int number = 1; ; number++) {
      Path folder = parent.resolve(number == 1 ? NAME : NAME + "-" + number);
      if (!exists(folder)
          || (isMarked(folder)
              && files.stream().noneMatch(file -> exists(folder.resolve(file.getFileName()))))) {
        return folder;
      }
    }
  }

  /** Deletes the kept files, and their folder unless the user has put other files in it. */
  void discard() {
    for (Path folder : folders()) {
      EarlierFiles.in(folder).forEach(EarlierFiles::delete);
      EarlierFiles.delete(folder.resolve(MARKER));
      folder.toFile().delete();
    }
  }
}
