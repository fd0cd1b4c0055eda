package io.skymesh.runtime.sweep;

import io.skymesh.core.RunFailedException;
import io.skymesh.report.files.FileSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a sweep's tables, plots and index page, and deletes those of any earlier sweep, so that
 * the files in the folder always belong together.
 *
 * @param wanted the figures that the user has asked for; none for the default figures
 * @param command the words of the command that makes the sweep
 */
public record SweepFolder(Path path, Baseline baseline, List<String> wanted, List<String> command) {
  /** Writes all the files of a finished sweep, and returns the path of the index page. */
  public Path write(SweepResults results) {
    Map<String, String> plots = plots(results);
    SweepCsv csv = new SweepCsv(results);
    Map<String, String> files = new LinkedHashMap<>();
    files.put(SweepCsv.RUNS, csv.runs(path));
    files.put(SweepCsv.SUMMARY, csv.summary());
    files.put(
        SweepCsv.DIFFERENCES, new PairedDifferences(results, baseline).csv(results.figures()));
    plots.forEach((figure, svg) -> files.put(SweepPlot.fileName(figure), svg));
    return replace(files, new IndexPage(this, results, plots, null).html());
  }

  /**
   * Writes only the index page, which can say that the sweep is unfinished. A table or a plot of
   * its own could be taken for the final one.
   *
   * @param why a sentence on why runs are missing
   */
  Path writeUnfinished(SweepResults results, String why) {
    return replace(new LinkedHashMap<>(), new IndexPage(this, results, plots(results), why).html());
  }

  private Map<String, String> plots(SweepResults results) {
    SweepPlot plot = new SweepPlot(results);
    Map<String, String> plots = new LinkedHashMap<>();
    results.plottedFigures(wanted).forEach(figure -> plots.put(figure, plot.of(figure).svg()));
    return plots;
  }

  private Path replace(Map<String, String> files, String page) {
    List<Path> earlier = EarlierFiles.in(path);
    Path usual = path.resolve(IndexPage.NAME);
    boolean isUsers = Files.exists(usual, LinkOption.NOFOLLOW_LINKS) && !earlier.contains(usual);
    String index = isUsers ? IndexPage.OTHER_NAME : IndexPage.NAME;
    files.put(index, page);
    try (FileSet set = new FileSet()) {
      files.forEach((name, text) -> set.write(path.resolve(name), text));
      set.commit();
    }
    for (Path file : earlier) {
      try {
        if (!files.containsKey(String.valueOf(file.getFileName()))) {
          Files.deleteIfExists(file);
        }
      } catch (IOException e) {
        throw new RunFailedException("cannot delete " + file + " of an earlier sweep", e);
      }
    }
    return path.resolve(index);
  }
}
