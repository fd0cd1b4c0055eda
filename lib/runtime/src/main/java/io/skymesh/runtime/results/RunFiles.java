package io.skymesh.runtime.results;

import io.skymesh.report.events.EventFile;
import io.skymesh.tracks.input.ResultFiles;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of the files that a run can write. Other files in its folder are the user's. */
final class RunFiles {
  static final String REPORT = "report.json";
  static final String SCENARIO = "resolved-scenario.json";

  private static final List<String> NAMES =
      List.of(
          REPORT,
          "report.html",
          "run.json",
          SCENARIO,
          "flows.csv",
          "goodput.csv",
          "junit.xml",
          EventFile.PACKETS.fileName(),
          EventFile.HOPS.fileName(),
          EventFile.LINKS.fileName(),
          EventFile.GROUND.fileName(),
          ResultFiles.LIVE_TRACKS,
          "air.pcap",
          "ip.pcap",
          "apps.json",
          "apps/NAME.NODE.out",
          "apps/NAME.NODE.err");

  private static final String EARLIER = ".earlier";
  private static final Pattern CAPTURE_PART = Pattern.compile("_\\d{5,}(?=\\.pcap$)");
  private static final Pattern APP_OUTPUT = Pattern.compile("(?<=^apps/).+\\..+(?=\\.\\w+$)");

  private RunFiles() {}

  /** The files that are in a folder under their usual names. */
  static List<String> current(Path folder) {
    return regularFiles(folder, "apps").filter(RunFiles::isListed).toList();
  }

  /** The usual names of the files that are in a folder under their {@link #earlierName}s. */
  static List<String> earlier(Path folder) {
    return regularFiles(folder, earlierName("apps"))
        .filter(name -> name.equals(earlierName(name.replaceFirst("\\" + EARLIER, ""))))
        .map(name -> name.replaceFirst("\\" + EARLIER, ""))
        .filter(RunFiles::isListed)
        .toList();
  }

  /** The name under which a file is kept, such as {@code flows.earlier.csv}. */
  static String earlierName(String name) {
    return name.replaceFirst("^[^./]+", "$0" + EARLIER);
  }

  /** The entry of the list that a file falls under. All parts of a capture have the same entry. */
  static String entry(String name) {
    return APP_OUTPUT
        .matcher(CAPTURE_PART.matcher(name).replaceFirst(""))
        .replaceFirst("NAME.NODE");
  }

  private static boolean isListed(String name) {
    return NAMES.contains(entry(name));
  }

  private static Stream<String> regularFiles(Path folder, String subfolder) {
    return Stream.concat(
            names(folder.toFile()),
            names(folder.resolve(subfolder).toFile()).map(name -> subfolder + "/" + name))
        .filter(name -> Files.isRegularFile(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
        .sorted();
  }

  private static Stream<String> names(File folder) {
    return Stream.ofNullable(folder.list()).flatMap(Stream::of);
  }
}
