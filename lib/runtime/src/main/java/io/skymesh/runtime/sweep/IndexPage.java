package io.skymesh.runtime.sweep;

import static io.skymesh.report.page.PageResources.escape;
import static java.util.stream.Collectors.joining;

import io.skymesh.core.Text;
import io.skymesh.report.page.PageResources;
import io.skymesh.report.plot.Estimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep on one page, which needs no other file, no network and no script. */
final class IndexPage {
  static final String NAME = "index.html";

  /** The page's name in a folder whose {@link #NAME} is the user's. */
  static final String OTHER_NAME = "skymesh-index.html";

  static final List<String> NAMES = List.of(NAME, OTHER_NAME);

  static final String UNFINISHED_BADGE = badge("invalid", "unfinished");

  static final String SIGNATURE = "<meta name=\"generator\" content=\"Skymesh sweep\">";

  private static final String TEMPLATE = "/io/skymesh/runtime/sweep/index.html";

  private final SweepFolder folder;
  private final SweepResults results;
  private final SweepSpec spec;
  private final Map<String, String> plots;
  private final @Nullable String whyUnfinished;
  private final IndexTables tables;

  /**
   * Prepares the page.
   *
   * @param plots the SVG of each figure that has a plot
   * @param whyUnfinished null if the sweep has all its runs
   */
  IndexPage(
      SweepFolder folder,
      SweepResults results,
      Map<String, String> plots,
      @Nullable String whyUnfinished) {
    this.folder = folder;
    this.results = results;
    this.plots = plots;
    this.whyUnfinished = whyUnfinished;
    spec = results.spec;
    tables = new IndexTables(results, folder);
  }

  String html() {
    Map<String, String> slots =
        Map.of(
            "signature", SIGNATURE,
            "name", escape(String.valueOf(spec.file().getFileName())),
            "status", status(),
            "about", escape(about()),
            "notes", notes().stream().map(note -> Html.element("li", note)).collect(joining()),
            "command", command(),
            "problems", problems(),
            "results", results.runs().isEmpty() ? "" : results(),
            "scenario", Html.preformatted("scenario", results.scenario.text()));
    return PageResources.fill(TEMPLATE, slots);
  }

  /** A page whose links to the runs work from one folder further down. */
  static String inSubfolder(String html) {
    return html.replace("href=\"./runs/", "href=\"../runs/");
  }

  private static String keptNote(String subfolder) {
    return "The tables, plots and page of the last finished sweep are kept in "
        + subfolder
        + " until this sweep finishes.";
  }

  /** Each word is an element, so that no line ends at the hyphens of a flag. */
  private String command() {
    return folder.command().stream()
        .map(word -> Html.element("span", ShellCommand.quote(word)))
        .collect(joining(" ", "<pre id=\"command\">", "</pre>"));
  }

  private long count(Predicate<RunResult> test) {
    return results.runs().stream().filter(test).count();
  }

  private String status() {
    String badges =
        (whyUnfinished == null ? "" : UNFINISHED_BADGE)
            + countBadge("invalid", run -> !run.isValid(), "invalid run", "")
            + countBadge("invalid", run -> !run.unmet().isEmpty(), "failed run", "")
            + countBadge(
                "invalid",
                run -> !run.failedTransfers().isEmpty(),
                "run",
                " with a failed transfer")
            + countBadge(
                "invalid", run -> !run.resetGateways().isEmpty(), "run", " with reset connections")
            + countBadge("degraded", RunResult::isDegraded, "degraded run", "");
    if (!badges.isEmpty()) {
      return badges;
    }
    // A run's verdict is only about the host. Expectations alone can say that a result is good.
    long checked = count(RunResult::hasExpectations);
    if (checked == 0) {
      return badge("neutral", "finished, no expectations set");
    }
    return checked == results.runs().size()
        ? badge("ok", "all runs met their expectations")
        : badge("neutral", "finished, some runs have no expectations");
  }

  private String countBadge(String kind, Predicate<RunResult> test, String noun, String rest) {
    long runs = count(test);
    return runs == 0 ? "" : badge(kind, Text.count(runs, noun) + rest);
  }

  private static String badge(String kind, String text) {
    return "<span class=\"" + kind + "\">" + text + "</span> ";
  }

  private String about() {
    int cases = spec.cases().size();
    return Text.format(
        "%s with %s%s: %s in the runtime %s.",
        Text.count(cases, "case"),
        Text.count(spec.seeds(), "seed"),
        cases == 1 ? "" : " each",
        Text.count((long) cases * spec.seeds(), "run"),
        spec.runtime());
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (whyUnfinished != null) {
      notes.add(whyUnfinished);
      notes.add(
          Text.format(
              "This page has %,d of the %,d runs. The command below resumes the sweep, which writes"
                  + " its CSV and SVG files when it has them all.",
              results.runs().size(), spec.cases().size() * spec.seeds()));
      folder.keptFolders().forEach(kept -> notes.add(keptNote(kept.getFileName() + "/")));
    } else {
      notes.addAll(results.missingFigures(folder.wanted()));
    }
    return notes;
  }

  private String problems() {
    List<RunResult> runs =
        results.runs().stream()
            .filter(RunResult::hasProblems)
            .sorted(
                Comparator.comparing(RunResult::isValid)
                    .thenComparing(run -> run.unmet().isEmpty()))
            .toList();
    return runs.isEmpty()
        ? ""
        : Html.element("h2", Text.count(runs.size(), "run") + " with problems")
            + (runs.stream().anyMatch(RunResult::isValid)
                ? Html.element("p", "Each of these runs counts in the means, unless it is invalid.")
                : "")
            + tables.problems(runs);
  }

  private String results() {
    List<String> all = results.figures();
    List<String> main =
        results.mainFigures(folder.wanted()).stream().filter(all::contains).distinct().toList();
    List<String> others = all.stream().filter(name -> !main.contains(name)).toList();
    return figures("Main figures", "main", main)
        + figures("Other figures", "other", others)
        + "<h2>Every run</h2>\n"
        + Html.element("p", "A seed links to its run's report." + zeroes(all))
        + tables.runs(Stream.concat(main.stream(), others.stream()).toList())
        + (whyUnfinished != null
            ? ""
            : Stream.of(SweepCsv.SUMMARY, SweepCsv.DIFFERENCES, SweepCsv.RUNS)
                .map(name -> Html.link(name, name))
                .collect(joining(", ", "<p>The tables as files: ", ".</p>\n")));
  }

  private String zeroes(List<String> figures) {
    return plots.keySet().containsAll(figures)
        ? ""
        : " A figure that has no plot is 0 in every run that measured it.";
  }

  private String figures(String title, String id, List<String> figures) {
    if (figures.isEmpty()) {
      return "";
    }
    String differences = tables.differences(id + "-differences", figures);
    String keys = new SweepPlot(results).keys();
    return Html.element("h2", title)
        + figures.stream()
            .filter(plots::containsKey)
            .map(figure -> plot(figure, keys))
            .collect(joining("", "<div class=\"plots\">\n", "</div>\n"))
        + "<h3>Means</h3>\n"
        + Html.element("p", meansExplained(figures))
        + tables.means(id + "-means", figures)
        + (differences.isEmpty()
            ? ""
            : "<h3>Differences</h3>\n"
                + Html.element(
                    "p",
                    "Each case minus "
                        + folder.baseline().describe()
                        + ", seed by seed. The intervals are not corrected for multiple"
                        + " comparisons.")
                + differences);
  }

  private String plot(String figure, String keys) {
    String file = SweepPlot.fileName(figure);
    return Text.format(
        "<figure id=\"plot-%s\">%s<figcaption>%s %s</figcaption></figure>\n",
        SweepPlot.id(figure),
        Objects.requireNonNull(plots.get(figure)),
        whyUnfinished == null ? Html.link(file, file) : Html.element("b", figure),
        escape(keys));
  }

  private String meansExplained(List<String> figures) {
    List<Estimate> estimates =
        figures.stream().flatMap(name -> results.estimates(name).stream()).toList();
    return (spec.seeds() == 1
            ? "With one seed there are no confidence intervals."
            : "Below each mean is its 95% confidence interval, cut to the values that the figure"
                + " can take.")
        + (estimates.stream().anyMatch(each -> each.count() < spec.seeds())
            ? " A shaded mean rests on only n runs, which can flatter its case. The other runs "
                + (whyUnfinished == null ? "" : "are not done, ")
                + "were invalid or had nothing to measure."
            : "")
        + (estimates.stream().anyMatch(Estimate::degraded)
            ? " A mean with " + Estimate.DEGRADED_SIGN + " includes degraded runs."
            : "");
  }
}
