package io.skymesh.runtime.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which case each case of a sweep is compared with. The baseline fixes the step of some variations,
 * and has the compared case's own step in the others.
 */
public final class Baseline {
  private final List<Variation> variations;
  private final Map<Integer, Integer> fixedSteps = new TreeMap<>();

  /**
   * Finds the baseline among the variations.
   *
   * @param choices texts of the form {@code KEY=VALUE}; none chooses the first case
   */
  public Baseline(SweepSpec spec, List<String> choices) {
    variations = spec.variations();
    for (String choice : choices) {
      String key = choice.split("=", 2)[0];
      if (!choice.contains("=") || !spec.keys().contains(key)) {
        throw new BadInputException(
            "--baseline: expected KEY=VALUE with a key of --vary, but found " + Text.quote(choice));
      }
    }
    for (int i = 0; i < variations.size(); i++) {
      Variation variation = variations.get(i);
      List<String> own =
          choices.stream()
              .filter(text -> variation.keys().contains(text.split("=", 2)[0]))
              .toList();
      if (choices.isEmpty() || !own.isEmpty()) {
        fixedSteps.put(i, choices.isEmpty() ? 0 : step(variation, own));
      }
    }
  }

  private static int step(Variation variation, List<String> choices) {
    List<Integer> steps =
        IntStream.range(0, variation.steps().size())
            .filter(step -> assignments(variation, step).containsAll(choices))
            .boxed()
            .toList();
    if (steps.size() != 1) {
      throw new BadInputException(
          "--baseline: "
              + Text.quote(String.join(" ", choices))
              + (steps.isEmpty()
                  ? " is not among the values of --vary"
                  : " fits several cases; add a --baseline for another key of the same --vary"));
    }
    return steps.getFirst();
  }

  private static List<String> assignments(Variation variation, int step) {
    return IntStream.range(0, variation.keys().size())
        .mapToObj(i -> variation.keys().get(i) + "=" + variation.steps().get(step).get(i))
        .toList();
  }

  SweepSpec.Case of(SweepSpec.Case sweepCase) {
    List<Integer> steps = new ArrayList<>(sweepCase.steps());
    fixedSteps.forEach(steps::set);
    return new SweepSpec.Case(steps);
  }

  String describe() {
    return fixedSteps.entrySet().stream()
        .flatMap(fixed -> assignments(variations.get(fixed.getKey()), fixed.getValue()).stream())
        .collect(
            Collectors.joining(
                ", ",
                "",
                fixedSteps.size() < variations.size() ? " at the same other values" : ""));
  }
}
