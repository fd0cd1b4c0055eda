package io.skymesh.scenario.yaml;

import io.skymesh.core.Text;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Refuses a very long word or comment. SnakeYAML copies all that it has looked ahead at whenever it
 * reads on, so its time grows with the square of that length.
 */
final class LookaheadLimit extends StreamReader {
  private static final int MAX_CHARS = 250_000;

  LookaheadLimit(String text) {
    super(text);
  }

  @Override
  public int peek(int index) {
    if (index > MAX_CHARS) {
      throw new TooLongException(getLine() + 1);
    }
    return super.peek(index);
  }

  /** Carries the line at which the limit was reached. */
  static final class TooLongException extends YAMLException {
    private static final long serialVersionUID = 1;

    final int line;

    TooLongException(int line) {
      super(Text.format("over the limit of %,d characters in one word or comment", MAX_CHARS));
      this.line = line;
    }
  }
}
