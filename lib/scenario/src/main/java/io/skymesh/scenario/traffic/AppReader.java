package io.skymesh.scenario.traffic;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.App;
import io.skymesh.scenario.TimeSpan;
import io.skymesh.scenario.WindowReader;
import io.skymesh.scenario.network.NetworkReader;
import io.skymesh.scenario.nodes.NodeList;
import io.skymesh.scenario.nodes.NodeSelector;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Declares and reads {@code apps}. */
public final class AppReader {
  private static final int MAX_APPS = 10_000;

  /** Linux takes at most 128 KiB in one argument. */
  private static final int MAX_ARGUMENT_BYTES = 100_000;

  private static final String NAME_PATTERN = "^\\w[\\w-]{0,31}$";
  private static final String ALL_NODES = "all";

  private static final Key<String> NAME =
      Key.optional(
          "name",
          ValueType.text().withSchema("pattern", NAME_PATTERN),
          "Names the app's output files. The default is app0, app1 and so on.");
  private static final Key<ConfigValue> NODE =
      Key.optional("node", NodeSelector.ID, "The node on which the app runs.");
  private static final Key<ConfigValue> NODES =
      Key.optional(
          "nodes",
          ValueType.of(
              value -> value,
              () ->
                  Map.of(
                      "anyOf",
                      List.of(
                          Map.of("const", ALL_NODES), ValueType.list(NodeSelector.ID).schema()))),
          "In place of node: a list of nodes that each run the app, or all.");
  private static final Key<List<String>> RUN =
      Key.optional(
          "run",
          ValueType.of(
              AppReader::command,
              () ->
                  Map.of(
                      "type",
                      List.of("string", "array"),
                      "items",
                      Map.of("type", List.of("string", "number", "boolean")))),
          "A command line for the shell, or a list of a program and its arguments.");
  private static final Key<String> IMAGE =
      Key.optional(
          "image",
          ValueType.text().readBy(AppReader::image),
          "A container image in which the app runs, on the node's network.");

  private static final Key<Boolean> REQUIRED =
      Key.of(
          "required",
          ValueType.flag(),
          "false",
          "Whether the run ends with status 1 if this app fails.");
  private static final Key<List<String>> ROUTING =
      Key.optional(
          "routing",
          ValueType.oneOrList(NetworkReader.ROUTING_TYPE).withSchema("minItems", 1),
          "Runs the app only if network.routing is this, or one of these. The default is under any"
              + " routing.");

  public static final Key<List<Settings>> KEY =
      Key.list(
          "apps",
          ValueType.list(
              ValueType.section(
                      List.of(NAME, NODE, NODES, RUN, IMAGE, REQUIRED, ROUTING), WindowReader.KEYS)
                  .withForms(List.of(NODE), List.of(NODES))),
          "Real programs that run on the nodes.");

  private final long durationNs;
  private final String routing;
  private final NodeList nodeList;
  private final List<App> apps = new ArrayList<>();
  private final Set<String> namesOnNodes = new HashSet<>();

  public AppReader(RunConfig config, NodeList nodeList) {
    durationNs = config.durationNs();
    routing = config.network().routing();
    this.nodeList = nodeList;
  }

  public List<App> read(List<Settings> entries) {
    int index = 0;
    for (Settings entry : entries) {
      String name = entry.get(NAME, "app" + index++);
      if (!name.matches(NAME_PATTERN)) {
        throw entry.fault(NAME, "an app's name has 1 to 32 letters, digits, '_' and '-'");
      }
      String image = entry.find(IMAGE).orElse(null);
      List<String> command = image == null || entry.has(RUN) ? entry.get(RUN) : List.of();
      TimeSpan window = WindowReader.read(entry, durationNs);
      List<NodeSpec> nodes = nodes(entry);
      if (entry.has(ROUTING) && !entry.get(ROUTING).contains(routing)) {
        continue;
      }
      for (NodeSpec node : nodes) {
        if (!namesOnNodes.add(name.toLowerCase(Locale.ROOT) + " " + node.address())) {
          throw entry.fault(NAME, "an app of this name already runs on " + Text.quote(node.id()));
        }
        if (apps.size() == MAX_APPS) {
          throw entry.fault(Text.format("over the limit of %,d apps", MAX_APPS));
        }
        apps.add(
            new App(
                name,
                node.address(),
                command,
                image,
                window.startNs(),
                window.endNs(),
                entry.get(REQUIRED),
                entry.find(WindowReader.STOP).filter(stopNs -> stopNs <= durationNs).isPresent()));
      }
    }
    return apps;
  }

  private List<NodeSpec> nodes(Settings entry) {
    if (!entry.has(NODES)) {
      return List.of(nodeList.find(entry.get(NODE)));
    }
    entry.forbid("give 'node' or 'nodes', and not both", NODE);
    ConfigValue nodes = entry.get(NODES);
    if (nodes.isList() && !nodes.items().isEmpty()) {
      return nodes.items().stream().map(nodeList::find).toList();
    }
    if (nodes.isList() || nodes.isMapping() || !nodes.text().equals(ALL_NODES)) {
      throw nodes.fault("expected 'all', or a list of ids");
    }
    return nodeList.nodes();
  }

  private static String image(ConfigValue image) {
    if (!App.isImage(image.text())) {
      throw image.fault(App.notAnImage(image.text()));
    }
    return image.text();
  }

  /** A text goes to the shell. A list is a program and its arguments, which no shell sees. */
  private static List<String> command(ConfigValue run) {
    if (run.isMapping()) {
      throw run.fault("expected a command; one that has ': ' in it needs quotes");
    }
    List<String> arguments =
        (run.isList() ? run.items() : List.of(run)).stream().map(AppReader::argument).toList();
    if (arguments.isEmpty() || arguments.getFirst().isBlank()) {
      throw run.fault("expected a command, but found nothing");
    }
    return run.isList() ? arguments : List.of("sh", "-c", run.text());
  }

  private static String argument(ConfigValue argument) {
    if (argument.text().indexOf('\0') >= 0) {
      throw argument.fault("a command cannot hold the character U+0000");
    }
    if (argument.text().getBytes(StandardCharsets.UTF_8).length > MAX_ARGUMENT_BYTES) {
      throw argument.fault(
          Text.format("over the limit of %,d bytes; use a script", MAX_ARGUMENT_BYTES));
    }
    return argument.text();
  }
}
