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
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Turns YAML or JSON into {@link ConfigValue}s. Every scalar stays the text that the user wrote, so
 * that an id such as {@code 007} or {@code no} is not taken for a number or a boolean.
 */
public final class YamlReader {
  private static final int MAX_MEGABYTES = 16;

  /** Hundreds of nodes may share one long list of waypoints through an alias. */
  private static final int VALUES_PER_CHAR = 100;

  /** An order is read on the thread that also runs the scenario, and needs few aliases. */
  private static final int VALUES_PER_CHAR_OF_ORDER = 1;

  private final IntFunction<String> whereOfLine;
  private final int valuesPerChar;

  private YamlReader(IntFunction<String> whereOfLine, int valuesPerChar) {
    this.whereOfLine = whereOfLine;
    this.valuesPerChar = valuesPerChar;
  }

  public static ConfigValue read(Path file) {
    String text = TextFile.read(file, MAX_MEGABYTES);
    // JSON may be indented with tabs, which YAML forbids. A JSON string never holds a raw tab, so
    // all tabs can be replaced.
    return new YamlReader(line -> file + ":" + line, VALUES_PER_CHAR)
        .parse(text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text, "");
  }

  public static ConfigValue read(String text, String where, String path) {
    return new YamlReader(_ -> where, VALUES_PER_CHAR).parse(text, path);
  }

  /** Reads the body of a request to a live run. */
  public static ConfigValue readOrder(String text, String where) {
    return new YamlReader(_ -> where, VALUES_PER_CHAR_OF_ORDER).parse(text, "");
  }

  private ConfigValue parse(String text, String path) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_MEGABYTES << 20);
    options.setNestingDepthLimit(ExpansionLimit.MAX_DEPTH);
    options.setMaxAliasesForCollections(ExpansionLimit.MAX_VALUES);
    try {
      Node root =
          new Composer(new ParserImpl(new LookaheadLimit(text), options), new Resolver(), options)
              .getSingleNode();
      if (root == null) {
        return new ConfigValue(whereOfLine.apply(1), path, "");
      }
      new ExpansionLimit(text.length(), valuesPerChar, this::where).check(root);
      return convert(root, root, path);
    } catch (LookaheadLimit.TooLongException e) {
      throw new BadInputException(
          Text.printable(whereOfLine.apply(e.line) + ": " + e.getMessage()));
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
  private ConfigValue convert(Node node, Node placedAt, String path) {
    String where = where(placedAt);
    return switch (node) {
      case SequenceNode sequence -> {
        List<ConfigValue> items = new ArrayList<>();
        for (Node item : sequence.getValue()) {
          items.add(convert(item, item, ConfigValue.join(path, Integer.toString(items.size()))));
        }
        yield new ConfigValue(where, path, items);
      }
      case MappingNode mapping -> new ConfigValue(where, path, entries(mapping, path));
      case ScalarNode scalar -> new ConfigValue(where, path, scalar.getValue());
      default -> throw new BadInputException(where + ": not a value");
    };
  }

  private Map<String, ConfigValue> entries(MappingNode mapping, String path) {
    Map<String, ConfigValue> own = new LinkedHashMap<>();
    Map<String, ConfigValue> merged = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
        throw new BadInputException(where(tuple.getKeyNode()) + ": a key must be a plain name");
      }
      if (Tag.MERGE.equals(key.getTag())) {
        ConfigValue bases = convert(tuple.getValueNode(), key, path);
        (bases.isList() ? bases.items() : List.of(bases))
            .forEach(base -> base.entries().forEach(merged::putIfAbsent));
        continue;
      }
      ConfigValue value =
          convert(tuple.getValueNode(), key, ConfigValue.join(path, key.getValue()));
      if (own.put(key.getValue(), value) != null) {
        throw value.fault("this key appears twice");
      }
    }
    merged.forEach(own::putIfAbsent);
    return own;
  }

  private String where(Node node) {
    return whereOfLine.apply(node.getStartMark().getLine() + 1);
  }
}
