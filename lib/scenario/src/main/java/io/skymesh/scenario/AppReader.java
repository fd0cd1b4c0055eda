package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.NodeSpec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads {@code apps}. */
final class AppReader {
  private static final int MAX_APPS = 10_000;

  /** Linux takes 128 KiB in one argument. */
  private static final int MAX_WORD_BYTES = 100_000;

  private final long durationNs;
  private final NodeList nodeList;
  private final List<App> apps = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  AppReader(long durationNs, NodeList nodeList) {
    this.durationNs = durationNs;
    this.nodeList = nodeList;
  }

  List<App> read(List<ConfigValue> entries) {
    int place = 0;
    for (ConfigValue entry : entries) {
      entry.allow("name", "node", "nodes", "run", "image", "start", "stop");
      ConfigValue name = entry.get("name", "app" + place++);
      if (!name.text().matches("\\w[\\w-]{0,31}")) {
        throw name.fault("an app's name has 1 to 32 letters, digits, '_' and '-'");
      }
      String image = entry.has("image") ? entry.get("image").text() : null;
      if (image != null && !App.isImage(image)) {
        throw entry.get("image").fault(App.notAnImage(image));
      }
      List<String> command =
          image == null || entry.has("run") ? command(entry.get("run")) : List.of();
      NodeList.Span window = WindowReader.read(entry, durationNs);
      for (NodeSpec node : nodes(entry)) {
        if (!taken.add(name.text().toLowerCase(Locale.ROOT) + " " + node.address())) {
          throw name.fault("an app of this name already runs on " + Text.quote(node.id()));
        }
        if (apps.size() == MAX_APPS) {
          throw entry.fault(Text.format("over the limit of %,d apps", MAX_APPS));
        }
        apps.add(
            new App(name.text(), node.address(), command, image, window.startNs(), window.endNs()));
      }
    }
    return apps;
  }

  private List<NodeSpec> nodes(ConfigValue entry) {
    if (!entry.has("nodes")) {
      return List.of(nodeList.find(entry.get("node")));
    }
    entry.forbid("give 'node' or 'nodes', and not both", "node");
    ConfigValue nodes = entry.get("nodes");
    if (nodes.isList() && !nodes.items().isEmpty()) {
      return nodes.items().stream().map(nodeList::find).toList();
    }
    if (nodes.isList() || nodes.isMapping() || !nodes.text().equals("all")) {
      throw nodes.fault("expected 'all', or a list of ids");
    }
    return nodeList.nodes();
  }

  /** A text is for the shell. A list is a program and its arguments, which no shell sees. */
  private static List<String> command(ConfigValue run) {
    if (run.isMapping()) {
      throw run.fault("expected a command; one that has ': ' in it needs quotes");
    }
    List<String> words =
        (run.isList() ? run.items() : List.of(run)).stream().map(AppReader::word).toList();
    if (words.isEmpty() || words.getFirst().isBlank()) {
      throw run.fault("expected a command, but found nothing");
    }
    return run.isList() ? words : List.of("sh", "-c", run.text());
  }

  private static String word(ConfigValue word) {
    if (word.text().indexOf('\0') >= 0) {
      throw word.fault("a command cannot hold the character U+0000");
    }
    if (word.text().getBytes(StandardCharsets.UTF_8).length > MAX_WORD_BYTES) {
      throw word.fault(Text.format("over the limit of %,d bytes; use a script", MAX_WORD_BYTES));
    }
    return word.text();
  }
}
