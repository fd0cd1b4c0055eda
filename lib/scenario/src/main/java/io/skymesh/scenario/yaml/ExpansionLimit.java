package io.skymesh.scenario.yaml;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.IdentityHashMap;
import java.util.function.Function;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Refuses a document that would be too large with its aliases expanded. It measures each anchor
 * once and expands nothing, so a refusal costs no more than parsing the text did.
 */
final class ExpansionLimit {
  static final int MAX_DEPTH = 20;
  static final int MAX_VALUES = 2_000_000;

  /** The mean length that a value may have, with the keys that lead to it. */
  private static final int CHARS_PER_VALUE = 100;

  private final int textLength;
  private final long maxValues;
  private final Function<Node, String> where;
  private final IdentityHashMap<Node, Size> anchors = new IdentityHashMap<>();

  /** Every value stores its dotted path, so a key counts once for each value below it. */
  private record Size(long values, long chars, int levels) {}

  ExpansionLimit(int textLength, int valuesPerChar, Function<Node, String> where) {
    this.textLength = textLength;
    this.where = where;
    maxValues = Math.min((textLength + 1L) * valuesPerChar, MAX_VALUES);
  }

  void check(Node root) {
    measure(root, 0);
  }

  private Size measure(Node node, int depth) {
    Size size = anchors.get(node);
    if (depth + (size == null ? 0 : size.levels()) > MAX_DEPTH) {
      throw refusal(node, MAX_DEPTH + " levels");
    }
    if (size != null) {
      return size;
    }
    size = new Size(1, node instanceof ScalarNode scalar ? scalar.getValue().length() : 0, 0);
    if (node instanceof SequenceNode sequence) {
      for (Node item : sequence.getValue()) {
        size = add(node, size, 0, measure(item, depth + 1));
      }
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple tuple : mapping.getValue()) {
        int keyLength = tuple.getKeyNode() instanceof ScalarNode key ? key.getValue().length() : 0;
        size = add(node, size, keyLength, measure(tuple.getValueNode(), depth + 1));
      }
    }
    if (node.getAnchor() != null) {
      anchors.put(node, size);
    }
    return size;
  }

  private Size add(Node parent, Size soFar, int keyLength, Size child) {
    Size sum =
        new Size(
            soFar.values() + child.values(),
            soFar.chars() + child.chars() + keyLength * child.values(),
            Math.max(soFar.levels(), child.levels() + 1));
    if (sum.values() > maxValues) {
      throw refusal(
          parent, Text.format("%,d values for a text of %,d characters", maxValues, textLength));
    }
    if (sum.chars() > maxValues * CHARS_PER_VALUE) {
      throw refusal(
          parent,
          Text.format("%,d characters for a text of %,d", maxValues * CHARS_PER_VALUE, textLength));
    }
    return sum;
  }

  private BadInputException refusal(Node node, String limit) {
    return new BadInputException(
        Text.printable(
            where.apply(node) + ": over the limit of " + limit + ", with aliases expanded"));
  }
}
