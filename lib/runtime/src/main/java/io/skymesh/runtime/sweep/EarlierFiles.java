package io.skymesh.runtime.sweep;

import io.skymesh.core.RunFailedException;
import io.skymesh.report.figures.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the tables, plots and page that sweeps have written in a folder. Both a file's name and its
 * beginning must say so, which spares a user's own files and renamed copies.
 */
final class EarlierFiles {
  private static final int HEAD_BYTES = 16_384;

  /** How the plots of the first release begin. They have no signature. */
  private static final Pattern UNSIGNED_PLOT =
      Pattern.compile(
          "<svg xmlns=\"http://www\\.w3\\.org/2000/svg\" viewBox=\"0 0 560 \\d+\""
              + " font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"#333\""
              + " role=\"img\">\\s*<title>([^<]*)</title>");

  /** The figures whose titles in those plots differ from their titles today. */
  private static final Map<String, String> UNSIGNED_TITLES =
      Map.of("reachableRatio", "delivered, of those that had a path");

  private EarlierFiles() {}

  static List<Path> in(Path folder) {
    return Stream.ofNullable(folder.toAbsolutePath().toFile().list())
        .flatMap(Stream::of)
        .filter(name -> isOfSweep(folder.resolve(name), name))
        .map(folder::resolve)
        .toList();
  }

  /** All but the page of an unfinished sweep, which is the only file that such a sweep writes. */
  static List<Path> finishedIn(Path folder) {
    return in(folder).stream()
        .filter(file -> !head(file).contains(IndexPage.UNFINISHED_BADGE))
        .toList();
  }

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new RunFailedException("cannot delete " + file + " of an earlier sweep", e);
    }
  }

  private static boolean isOfSweep(Path file, String name) {
    return switch (name) {
      case SweepCsv.RUNS -> hasColumns(file, "seed,verdict");
      case SweepCsv.SUMMARY -> hasColumns(file, "runs,invalid");
      case SweepCsv.DIFFERENCES -> hasColumns(file, "figure,n,mean,baselineMean");
      case IndexPage.NAME, IndexPage.OTHER_NAME -> head(file).contains(IndexPage.SIGNATURE);
      default -> name.endsWith(".svg") && isPlot(head(file), name.replaceFirst("\\.svg$", ""));
    };
  }

  private static boolean hasColumns(Path file, String columns) {
    return ("," + head(file).lines().findFirst().orElse("") + ",").contains("," + columns + ",");
  }

  private static boolean isPlot(String head, String id) {
    Matcher unsigned = UNSIGNED_PLOT.matcher(head);
    return head.contains("<desc>" + SweepPlot.signature(id) + " ")
        || (unsigned.lookingAt() && isTitleOf(id, unsigned.group(1)));
  }

  /** The figure of an app or a protocol has its key for a title. */
  private static boolean isTitleOf(String id, String title) {
    return title.equals(UNSIGNED_TITLES.get(id))
        || Figures.find(id)
            .map(figure -> figure.title().equals(title))
            .orElseGet(() -> SweepPlot.id(title).equals(id));
  }

  /** Empty for anything but a file that can be read. A sweep makes no links. */
  private static String head(Path file) {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
    } catch (IOException _) {
      return "";
    }
  }
}
