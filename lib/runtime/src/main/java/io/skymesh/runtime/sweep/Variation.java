package io.skymesh.runtime.sweep;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One {@code --vary}: a key and its values, or several keys whose values step together.
 *
 * @param steps the steps, each of which has a value for each key
 */
public record Variation(List<String> keys, List<List<String>> steps) {
  /** The value that leaves a key as the scenario has it. */
  static final String UNCHANGED = "*";

  private static final Pattern NEXT_KEY = Pattern.compile(" +[\\w.\\[\\]-]+=");

  public static Variation parse(String text) {
    List<String> keys = new ArrayList<>();
    List<List<String>> columns = new ArrayList<>();
    for (String part :
        split(
            text.strip(),
            at -> NEXT_KEY.matcher(text.strip()).region(at, text.strip().length()).lookingAt())) {
      String[] sides = part.split("=", 2);
      if (!part.isEmpty()) {
        keys.add(sides[0]);
        columns.add(
            sides.length < 2 ? List.of() : split(sides[1], at -> sides[1].charAt(at) == ','));
      }
    }
    if (columns.isEmpty()
        || columns.stream()
            .anyMatch(values -> values.isEmpty() || values.size() != columns.getFirst().size())) {
      throw new BadInputException(
          "--vary: expected KEY=A,B, with as many values for each key, but found "
              + Text.quote(text));
    }
    List<List<String>> steps =
        IntStream.range(0, columns.getFirst().size())
            .mapToObj(step -> columns.stream().map(values -> values.get(step)).toList())
            .toList();
    if (Set.copyOf(steps).size() < steps.size()) {
      throw new BadInputException("--vary: " + Text.quote(text) + " has a value twice");
    }
    return new Variation(keys, steps);
  }

  /** Splits at the places that are neither in brackets nor in quotes. */
  private static List<String> split(String text, IntPredicate isSeparator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    int depth = 0;
    char quote = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else if (depth == 0 && isSeparator.test(at)) {
        parts.add(text.substring(start, at).strip());
        start = at + 1;
      } else {
        depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  Stream<String> overrides(int step) {
    return IntStream.range(0, keys.size())
        .filter(i -> !steps.get(step).get(i).equals(UNCHANGED))
        .mapToObj(i -> keys.get(i) + "=" + steps.get(step).get(i));
  }

  /** One key's value at each step. */
  List<String> values(int key) {
    return steps.stream().map(step -> step.get(key)).toList();
  }
}
