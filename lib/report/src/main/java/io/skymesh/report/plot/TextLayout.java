package io.skymesh.report.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * Measures and wraps text without a font. The widths are those of a wide sans-serif, so that text
 * fits whichever font a viewer falls back on.
 */
final class TextLayout {
  private static final int FIRST_WIDE_SCRIPT = 0x2e80;

  /**
   * Ever finer places to break a line: after a comma or before a bracket, after a space that parts
   * no number from its unit, and between characters.
   */
  private static final List<String> BREAKS =
      List.of("(?<=, )|(?<= )(?=\\()", "(?<=\\D )", "\\b{g}");

  private TextLayout() {}

  static double width(String text, double size) {
    return size * text.codePoints().mapToDouble(TextLayout::widthEm).sum();
  }

  static double widest(List<String> texts, double size) {
    return texts.stream().mapToDouble(text -> width(text, size)).max().orElse(0);
  }

  private static double widthEm(int c) {
    if (" .,:;'|/ijlI".indexOf(c) >= 0) {
      return 0.33;
    }
    if ("()[]-frt".indexOf(c) >= 0 || Numbers.SUPERSCRIPTS.indexOf(c) >= 0) {
      return 0.44;
    }
    if ("mwMW%@".indexOf(c) >= 0 || c >= FIRST_WIDE_SCRIPT) {
      return 1;
    }
    return Character.isUpperCase(c) || "=+<>×&#~^".indexOf(c) >= 0 ? 0.84 : 0.64;
  }

  /** Wraps sentences. Empty text has no lines. */
  static List<String> wrap(String text, double size, double maxWidth) {
    return wrap(text, size, maxWidth, 1);
  }

  /** Wraps a label, and keeps each item of a list and each bracket on one line if it fits. */
  static List<String> wrapLabel(String text, double size, double maxWidth) {
    return wrap(text, size, maxWidth, 0);
  }

  private static List<String> wrap(String text, double size, double maxWidth, int level) {
    List<String> lines = new ArrayList<>();
    String line = "";
    for (String part : text.split(BREAKS.get(level), -1)) {
      if (width((line + part).stripTrailing(), size) <= maxWidth) {
        line += part;
        continue;
      }
      lines.add(line);
      boolean splits = width(part.stripTrailing(), size) > maxWidth && level + 1 < BREAKS.size();
      lines.addAll(splits ? wrap(part, size, maxWidth, level + 1) : List.of());
      line = splits ? "" : part;
    }
    lines.add(line);
    return lines.stream().map(String::strip).filter(each -> !each.isEmpty()).toList();
  }
}
