package io.skymesh.runtime.capture;

import io.skymesh.core.RunFailedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps an earlier run's capture files under other names, until this run's results have been
 * written completely.
 */
public final class EarlierCaptures {
  private static final Pattern CAPTURE = Pattern.compile("(air|ip)(_\\d{5,})?\\.pcap");
  private static final Pattern SET_ASIDE = Pattern.compile("(air|ip)(_\\d{5,})?\\.earlier\\.pcap");

  private final Path folder;

  public EarlierCaptures(Path folder) {
    this.folder = folder;
  }

  /**
   * Renames the capture files. If renamed files exist already, the files with the usual names come
   * from a run that failed, and are not kept.
   */
  public void setAside() {
    if (!exist()) {
      for (Path file : named(CAPTURE)) {
        try {
          Files.move(
              file,
              folder.resolve(String.valueOf(file.getFileName()).replace(".pcap", ".earlier.pcap")));
        } catch (IOException e) {
          throw new RunFailedException("cannot rename " + file, e);
        }
      }
    }
  }

  boolean exist() {
    return !named(SET_ASIDE).isEmpty();
  }

  public void delete() {
    named(SET_ASIDE).forEach(file -> file.toFile().delete());
  }

  private List<Path> named(Pattern name) {
    return Stream.ofNullable(folder.toFile().list())
        .flatMap(Stream::of)
        .filter(name.asMatchPredicate())
        .map(folder::resolve)
        .filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
        .toList();
  }
}
