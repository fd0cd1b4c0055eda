package io.skymesh.runtime.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.report.page.PageResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a sweep is to run.
 *
 * @param overrides the {@code --set} values of every run
 * @param runFlags further flags of {@code run}, for a runtime in real time
 */
public record SweepSpec(
    Path file,
    List<String> overrides,
    List<Variation> variations,
    int seeds,
    String runtime,
    List<String> runFlags) {
  private static final String VALUES_FLAG = "--helm-values=";
  private static final int MAX_RUNS = 100_000;

  /**
   * One combination of values, given as an index into each variation's steps. Its text form is part
   * of the name of a run's folder.
   */
  record Case(List<Integer> steps) {}

  public SweepSpec {
    List<String> keys =
        variations.stream().flatMap(variation -> variation.keys().stream()).toList();
    if (keys.contains("seed")
        || overrides.stream().anyMatch(override -> override.startsWith("seed="))) {
      throw new BadInputException("a sweep sets the seed itself, from 1 to --seeds");
    }
    if (Set.copyOf(keys).size() < keys.size()) {
      throw new BadInputException("--vary: a key is varied twice");
    }
    if (seeds < 1
        || variations.stream()
                .mapToDouble(variation -> variation.steps().size())
                .reduce(seeds, (a, b) -> a * b)
            > MAX_RUNS) {
      throw new BadInputException(Text.format("a sweep has 1 to %,d runs", MAX_RUNS));
    }
  }

  /** All combinations of values, in an order in which the last variation changes fastest. */
  List<Case> cases() {
    List<List<Integer>> all = List.of(List.of());
    for (Variation variation : variations) {
      all =
          all.stream()
              .flatMap(
                  before ->
                      IntStream.range(0, variation.steps().size())
                          .mapToObj(
                              step -> Stream.concat(before.stream(), Stream.of(step)).toList()))
              .toList();
    }
    return all.stream().map(Case::new).toList();
  }

  List<String> overrides(Case sweepCase, int seed) {
    return Stream.of(overrides.stream(), varied(sweepCase), Stream.of("seed=" + seed))
        .flatMap(part -> part)
        .toList();
  }

  Stream<String> varied(Case sweepCase) {
    return IntStream.range(0, variations.size())
        .boxed()
        .flatMap(i -> variations.get(i).overrides(sweepCase.steps().get(i)));
  }

  List<String> keys() {
    return variations.stream().flatMap(variation -> variation.keys().stream()).toList();
  }

  /** A case's value for each of the {@link #keys}. */
  List<String> values(Case sweepCase) {
    return IntStream.range(0, variations.size())
        .boxed()
        .flatMap(i -> variations.get(i).steps().get(sweepCase.steps().get(i)).stream())
        .toList();
  }

  /** The same command always gets the same folder, so that repeating it resumes the sweep. */
  public Path defaultFolder() {
    String name =
        String.valueOf(file.getFileName())
            .replaceFirst("(?<=.)\\.[^.]*$", "")
            .replaceAll("[^\\w.-]", "_");
    return Path.of(
        "runs",
        "sweep-"
            + name
            + "-"
            + digest(file.toAbsolutePath().normalize() + " " + overrides + variations + runtime)
                .substring(0, 6));
  }

  /** Describes the runtime and its flags, which can change a run's result. */
  String environment() {
    StringBuilder text = new StringBuilder(runtime);
    for (String flag : runFlags) {
      try {
        text.append(
            flag.startsWith(VALUES_FLAG)
                ? Files.readString(Path.of(flag.substring(VALUES_FLAG.length())))
                : flag);
      } catch (IOException e) {
        throw new BadInputException(
            "cannot read " + Text.quote(flag) + ": " + RunFailedException.describe(e));
      }
    }
    return text.toString();
  }

  static String digest(String text) {
    return HexFormat.of().formatHex(PageResources.sha256(text), 0, 8);
  }
}
