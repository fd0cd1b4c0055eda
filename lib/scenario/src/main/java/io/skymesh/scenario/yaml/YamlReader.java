package io.skymesh.scenario.yaml;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Turns YAML or JSON into {@link ConfigValue}s. Every scalar stays the text that the user wrote, so
 * that an id such as {@code 007} or {@code no} is not taken for a number or a boolean.
 */
public final class YamlReader {
  private static final int MAX_MEGABYTES = 16;
  private static final int MAX_DEPTH = 20;
  private static final int MAX_VALUES = 2_000_000;

  private final IntFunction<String> whereOfLine;
  private int values;

  private YamlReader(IntFunction<String> whereOfLine) {
    this.whereOfLine = whereOfLine;
  }

  public static ConfigValue read(Path file) {
    String text = TextFile.read(file, MAX_MEGABYTES);
    // JSON may be indented with tabs, which YAML forbids. A JSON string never holds a raw tab, so
    // all tabs can be replaced.
    return new YamlReader(line -> file + ":" + line)
        .parse(text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text, "");
  }

  public static ConfigValue read(String text, String where, String path) {
    return new YamlReader(_ -> where).parse(text, path);
  }

  private ConfigValue parse(String text, String path) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_MEGABYTES << 20);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_VALUES);
    try {
      Node root =
          new Composer(new ParserImpl(new StreamReader(text), options), new Resolver(), options)
              .getSingleNode();
      return root == null
          ? new ConfigValue(whereOfLine.apply(1), path, "")
          : convert(root, root, path, 0);
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine();
      String context =
          e.getContext() == null || e.getContextMark() == null
              ? ""
              : " (" + e.getContext() + " at line " + (e.getContextMark().getLine() + 1) + ")";
      throw notYaml(line + 1, e.getProblem() + context);
    } catch (ReaderException e) {
      int line =
          (int)
              text.substring(0, Math.max(text.indexOf(e.getCodePoint()), 0))
                  .chars()
                  .filter(c -> c == '\n')
                  .count();
      throw notYaml(line + 1, Text.format("the character U+%04X is not allowed", e.getCodePoint()));
    } catch (YAMLException | NumberFormatException e) {
      throw notYaml(1, RunFailedException.describe(e));
    }
  }

  private BadInputException notYaml(int line, String cause) {
    return new BadInputException(
        Text.printable(whereOfLine.apply(line) + ": not valid YAML: " + cause));
  }

  /** Converts a node. A value in a mapping is placed at the line of its key. */
  private ConfigValue convert(Node node, Node placedAt, String path, int depth) {
    String where = where(placedAt);
    count(where, depth);
    return switch (node) {
      case SequenceNode sequence -> {
        List<ConfigValue> items = new ArrayList<>();
        for (Node item : sequence.getValue()) {
          items.add(
              convert(
                  item, item, ConfigValue.join(path, Integer.toString(items.size())), depth + 1));
        }
        yield new ConfigValue(where, path, items);
      }
      case MappingNode mapping -> new ConfigValue(where, path, entries(mapping, path, depth));
      case ScalarNode scalar -> new ConfigValue(where, path, scalar.getValue());
      default -> throw new BadInputException(where + ": not a value");
    };
  }

  private Map<String, ConfigValue> entries(MappingNode mapping, String path, int depth) {
    Map<String, ConfigValue> own = new LinkedHashMap<>();
    Map<String, ConfigValue> merged = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
        throw new BadInputException(where(tuple.getKeyNode()) + ": a key must be a plain name");
      }
      if (Tag.MERGE.equals(key.getTag())) {
        ConfigValue bases = convert(tuple.getValueNode(), key, path, depth + 1);
        (bases.isList() ? bases.items() : List.of(bases))
            .forEach(base -> base.entries().forEach(merged::putIfAbsent));
        continue;
      }
      ConfigValue value =
          convert(tuple.getValueNode(), key, ConfigValue.join(path, key.getValue()), depth + 1);
      if (own.put(key.getValue(), value) != null) {
        throw value.fault("this key appears twice");
      }
    }
    merged.forEach(own::putIfAbsent);
    return own;
  }

  private void count(String where, int depth) {
    if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
      throw new BadInputException(
          Text.format(
              "%s: over the limit of %d levels or %,d values, with aliases expanded",
              where, MAX_DEPTH, MAX_VALUES));
    }
  }

  private String where(Node node) {
    return whereOfLine.apply(node.getStartMark().getLine() + 1);
  }
}
