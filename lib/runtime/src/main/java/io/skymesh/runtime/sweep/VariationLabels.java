package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import io.skymesh.report.plot.Steps;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts one {@code --vary} into words, for an axis or a legend. Every key keeps its name. */
final class VariationLabels {
  private final Variation variation;
  private final List<String> names;

  VariationLabels(Variation variation, SweepScenario scenario) {
    this.variation = scenario.spelledOut(variation);
    names = variation.keys().stream().map(scenario::nameOf).toList();
  }

  /** A value of {@code --vary} as it is printed. */
  static String value(String text) {
    return switch (text) {
      case Variation.UNCHANGED -> "as in the scenario";
      case "" -> "removed";
      default -> Quantities.printedValue(text);
    };
  }

  boolean hasOneKey() {
    return names.size() == 1;
  }

  /** Whether the first key's values can place the steps on a number line. */
  boolean isNumeric() {
    return Quantities.of(variation.values(0)).filter(Quantities::areDistinct).isPresent();
  }

  /** What the names of all keys end in, such as " of aerorp"; empty if they share no owner. */
  private String sharedOwner() {
    int at = names.getFirst().lastIndexOf(" of ");
    String owner = at < 0 ? "" : names.getFirst().substring(at);
    // "Number of nodes" names no owner.
    return names.stream().allMatch(name -> name.endsWith(owner) && !name.equals("number" + owner))
        ? owner
        : "";
  }

  private List<String> shortNames() {
    int ownerLength = sharedOwner().length();
    return names.stream().map(name -> name.substring(0, name.length() - ownerLength)).toList();
  }

  String title() {
    return KeyNames.capitalised(Text.list(shortNames(), names.size()) + sharedOwner());
  }

  /** A step under the {@link #title}, where a lone key needs no name. */
  String shortLabel(int step) {
    return hasOneKey() ? value(variation.steps().get(step).getFirst()) : label(step, shortNames());
  }

  /** A step with the name of each key that it changes. */
  String label(int step) {
    return label(step, names);
  }

  private String label(int step, List<String> keyNames) {
    List<String> values = variation.steps().get(step);
    boolean changesAny = variation.overrides(step).findAny().isPresent();
    return IntStream.range(0, names.size())
        .filter(key -> !changesAny || !values.get(key).equals(Variation.UNCHANGED))
        .mapToObj(key -> keyNames.get(key) + ": " + value(values.get(key)))
        .collect(Collectors.joining(", "));
  }

  /** On a number line, each numeric key has a row of labels, and the caption has the other keys. */
  Steps steps() {
    if (!isNumeric()) {
      return new Steps.Named(
          title(),
          IntStream.range(0, variation.steps().size()).mapToObj(this::shortLabel).toList());
    }
    List<Steps.Row> rows = new ArrayList<>();
    List<String> remarks = new ArrayList<>();
    for (int key = 0; key < names.size(); key++) {
      Optional<Quantities> numbers = Quantities.of(variation.values(key));
      if (numbers.isPresent()) {
        rows.add(numbers.get().row(names.get(key), variation.values(key)));
      } else {
        remarks.add(remark(key));
      }
    }
    return new Steps.Numeric(rows, remarks);
  }

  private String remark(int key) {
    return variation.steps().stream()
        .map(step -> value(step.get(key)) + " at " + value(step.getFirst()))
        .collect(Collectors.joining("; ", KeyNames.capitalised(names.get(key)) + ": ", "."));
  }
}
