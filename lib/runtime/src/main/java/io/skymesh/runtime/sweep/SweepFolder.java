package io.skymesh.runtime.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.report.files.FileSet;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a sweep's tables, plots and index page, so that the files in the folder always belong
 * together. Those of an earlier sweep are deleted only when a complete set has replaced them.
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
    Path index = replace(files, new IndexPage(this, results, plots, null).html());
    new KeptFiles(path).discard();
    return index;
  }

  /**
   * Writes only the index page, which can say that the sweep is unfinished. A table or a plot of
   * its own could be taken for the final one, and so could an earlier sweep's, which are set aside.
   *
   * @param why a sentence on why runs are missing
   */
  Path writeUnfinished(SweepResults results, String why) {
    new KeptFiles(path).keep(EarlierFiles.finishedIn(path));
    return replace(new LinkedHashMap<>(), new IndexPage(this, results, plots(results), why).html());
  }

  /** Where an earlier sweep's files are kept while this sweep is unfinished. */
  List<Path> keptFolders() {
    return new KeptFiles(path).folders();
  }

  /** Refuses a folder in which the index page would replace a file of the user's. */
  void requireIndexName() {
    indexName(EarlierFiles.in(path));
  }

  private String indexName(List<Path> earlier) {
    for (String name : IndexPage.NAMES) {
      Path file = path.resolve(name);
      if (earlier.contains(file) || !Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        return name;
      }
    }
    throw new BadInputException(
        Text.format(
            "the index page would replace a file of yours: %s has both %s; rename one, or choose"
                + " another --out",
            path, String.join(" and ", IndexPage.NAMES)));
  }

  private Map<String, String> plots(SweepResults results) {
    SweepPlot plot = new SweepPlot(results);
    Map<String, String> plots = new LinkedHashMap<>();
    results.plottedFigures(wanted).forEach(figure -> plots.put(figure, plot.of(figure).svg()));
    return plots;
  }

  private Path replace(Map<String, String> files, String page) {
    List<Path> earlier = EarlierFiles.in(path);
    String index = indexName(earlier);
    files.put(index, page);
    try (FileSet set = new FileSet()) {
      files.forEach((name, text) -> set.write(path.resolve(name), text));
      set.commit();
    }
    earlier.stream()
        .filter(file -> !files.containsKey(String.valueOf(file.getFileName())))
        .forEach(EarlierFiles::delete);
    return path.resolve(index);
  }
}
