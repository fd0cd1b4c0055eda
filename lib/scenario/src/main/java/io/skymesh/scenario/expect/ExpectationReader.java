package io.skymesh.scenario.expect;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.scenario.App;
import io.skymesh.scenario.ExpectableFigure;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Selection;
import io.skymesh.scenario.TimeSpan;
import io.skymesh.scenario.WindowReader;
import io.skymesh.scenario.nodes.NodeList;
import io.skymesh.scenario.nodes.NodeSelector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Declares and reads {@code expect}. It is one mapping or a list of them. Each has limits for
 * figures, and may narrow them to some flows or a span of time.
 */
public final class ExpectationReader {
  private static final int MAX_ENTRIES = 1_000;

  /** Each span costs memory for every flow. */
  private static final int MAX_SPANS = 32;

  /** Names that suggest a figure for which lower is better. */
  private static final Pattern LIKELY_A_COST =
      Pattern.compile(
          ".*([a-z\\d](Ms|Us|S)|(?i:_[mu]?s|p\\d+|(err|fail|lost|loss|late|delay|time|retr).*))");

  private static final Key<String> VERDICT =
      Key.of(
          "verdict",
          ValueType.choice("verdict", Expectation.VERDICTS),
          "degraded",
          "The worst fidelity verdict that is acceptable.");
  private static final Key<ConfigValue> FROM =
      Key.optional("from", NodeSelector.ID, "Measures only the flows from this node.");
  private static final Key<ConfigValue> TO =
      Key.optional("to", NodeSelector.ID, "Measures only the flows to this node.");
  private static final Key<Long> START =
      Key.optional("start", WindowReader.TIME, "Measures only the packets sent from this time on.");
  private static final Key<Long> STOP =
      Key.optional("stop", WindowReader.TIME, "Measures only the packets sent before this time.");
  private static final Key<ConfigValue> APPS = namedFigures("apps", NamedFigure.ofApp("NAME"));
  private static final Key<ConfigValue> COUNTERS =
      namedFigures("counters", NamedFigure.ofCounter("NAME"));

  private final List<? extends ExpectableFigure> figures;
  private final RunConfig config;
  private final boolean hasFeeds;
  private final NodeList nodeList;
  private final List<App> apps;
  private final List<String> warnings;
  private final Set<TimeSpan> spans = new HashSet<>();

  public ExpectationReader(
      List<? extends ExpectableFigure> figures,
      RunConfig config,
      NodeList nodeList,
      List<App> apps,
      List<String> warnings) {
    this.figures = figures;
    this.config = config;
    hasFeeds = nodeList.feeds().stream().anyMatch(Feed::isLive);
    this.nodeList = nodeList;
    this.apps = apps;
    this.warnings = warnings;
  }

  public static Key<ConfigValue> key(List<? extends ExpectableFigure> figures) {
    return Key.section(
        "expect",
        ValueType.of(value -> value, () -> schema(figures)),
        "Conditions on the result. A run that does not meet them ends with status 1.");
  }

  private static Map<String, Object> schema(List<? extends ExpectableFigure> figures) {
    Map<String, Object> schema = new LinkedHashMap<>(ValueType.section(keys(figures)).schema());
    schema.put("type", List.of("object", "array"));
    schema.put("patternProperties", Map.of("^(apps|counters)\\..", anyLimits()));
    schema.put("items", Map.of("$ref", "#/properties/expect"));
    return schema;
  }

  private static Map<String, Object> anyLimits() {
    return Map.of("type", List.of("number", "string", "object"));
  }

  private static Key<ConfigValue> namedFigures(String name, NamedFigure example) {
    return Key.optional(
        name,
        ValueType.of(
            value -> value, () -> Map.of("type", "object", "additionalProperties", anyLimits())),
        "Limits by name, each for "
            + example.title()
            + ". They can also be written as "
            + example.key()
            + ".");
  }

  private static List<Key<?>> keys(List<? extends ExpectableFigure> figures) {
    List<Key<?>> keys = new ArrayList<>();
    declared(figures).forEach(figure -> keys.add(new LimitsReader(figure).key()));
    keys.addAll(List.of(APPS, COUNTERS, VERDICT, FROM, TO, START, STOP));
    return keys;
  }

  private static Stream<ExpectableFigure> declared(List<? extends ExpectableFigure> figures) {
    return Stream.concat(figures.stream(), Stream.of(NamedFigure.HOP_STRETCH));
  }

  /** Reads {@code expect}, and adds a condition for each app that is required. */
  public List<Expectation> read(Settings scenario, long warmupNs) {
    ConfigValue expect = scenario.get(key(figures));
    List<ConfigValue> entries = expect.isList() ? expect.items() : List.of(expect);
    if (entries.size() > MAX_ENTRIES) {
      throw expect.fault(Text.format("over the limit of %,d entries", MAX_ENTRIES));
    }
    List<Expectation> all = new ArrayList<>();
    String verdict = null;
    for (ConfigValue entry : entries) {
      if (entry.entries().isEmpty()) {
        continue;
      }
      Settings settings = Settings.of(entry, keysOf(entry));
      Selection selection = selection(settings, warmupNs);
      if (settings.has(VERDICT) && (verdict != null || !selection.equals(Selection.ALL))) {
        throw settings.fault(
            VERDICT, "is of the whole run; give it once, without from, to, start or stop");
      }
      verdict = settings.find(VERDICT).orElse(verdict);
      Map<ExpectableFigure, ConfigValue> limits = limits(settings);
      if (limits.isEmpty() && !settings.has(VERDICT)) {
        throw entry.fault("expected a limit for at least one figure");
      }
      limits.forEach((figure, value) -> all.add(read(figure, value, selection)));
    }
    if (verdict != null || !all.isEmpty()) {
      // The verdict is always checked, because the numbers of an invalid run prove nothing.
      all.add(
          new Expectation.Verdict(verdict == null ? VERDICT.defaultText().orElseThrow() : verdict));
    }
    apps.stream()
        .filter(App::required)
        .map(App::name)
        .distinct()
        .forEach(name -> all.add(new Expectation.AppSucceeds(name)));
    return all;
  }

  private List<Key<?>> keysOf(ConfigValue entry) {
    List<Key<?>> keys = keys(figures);
    entry.entries().keySet().stream()
        .filter(
            name ->
                name.startsWith(Expectation.APP_PREFIX)
                    || name.startsWith(Expectation.COUNTER_PREFIX))
        .forEach(name -> keys.add(Key.optional(name, ValueType.text(), "")));
    return keys;
  }

  /** The nested form of a name comes last, so that {@code --set} overrides the dotted form. */
  private Map<ExpectableFigure, ConfigValue> limits(Settings entry) {
    Map<ExpectableFigure, ConfigValue> limits = new LinkedHashMap<>();
    Map<String, ConfigValue> given = entry.value().entries();
    declared(figures)
        .filter(figure -> given.containsKey(figure.key()))
        .forEach(figure -> limits.put(figure, given.get(figure.key())));
    given.forEach(
        (key, value) -> {
          String[] parts = key.split("\\.", 2);
          if (parts.length == 2) {
            limits.put(named(parts[0], parts[1], value), value);
          }
        });
    for (Key<ConfigValue> group : List.of(APPS, COUNTERS)) {
      entry
          .find(group)
          .ifPresent(
              names ->
                  names
                      .entries()
                      .forEach(
                          (name, value) -> limits.put(named(group.name(), name, value), value)));
    }
    return limits;
  }

  private NamedFigure named(String group, String name, ConfigValue value) {
    if (group.equals(COUNTERS.name())) {
      return NamedFigure.ofCounter(Text.printable(name));
    }
    if (!name.matches(Expectation.APP_FIGURE_NAME)) {
      throw value.fault(
          "an app's figure has a name of 1 to 40 letters, digits and '_', starting with a letter");
    }
    if (apps.isEmpty()) {
      throw value.fault("the scenario has no apps that could print this figure");
    }
    return NamedFigure.ofApp(name);
  }

  private Expectation read(ExpectableFigure figure, ConfigValue value, Selection selection) {
    if (figure.extent() != ExpectableFigure.Extent.FLOW && !selection.hasAllFlows()) {
      throw value.fault("is not measured for each flow; put it in an entry without from and to");
    }
    if (figure.extent() == ExpectableFigure.Extent.RUN && selection.span() != null) {
      throw value.fault(
          "is not measured for a span of time; put it in an entry without start and stop");
    }
    if (figure.equals(NamedFigure.HOP_STRETCH)
        && (config.network().external()
            || config.network().backbone() != NetworkSpec.NO_BACKBONE)) {
      throw value.fault(
          "needs a routing that uses the data radio alone, as routing by the shortest paths does");
    }
    if (figure.equals(NamedFigure.HOP_STRETCH) && (config.untilStopped() || hasFeeds)) {
      throw value.fault("needs a second run in sim, and so a fixed duration and no live nodes");
    }
    boolean likelyACost =
        figure.key().startsWith(Expectation.COUNTER_PREFIX)
            || (figure.key().startsWith(Expectation.APP_PREFIX)
                && LIKELY_A_COST.matcher(figure.key()).matches());
    if (likelyACost && !value.isMapping()) {
      warnings.add(
          value.describe(
              "a bare value is the minimum of this figure; write {max: ...} or {min: ...} to say"
                  + " which you mean"));
    }
    return new LimitsReader(figure).read(value, selection);
  }

  private Selection selection(Settings entry, long warmupNs) {
    String from = entry.find(FROM).map(id -> nodeList.find(id).id()).orElse(null);
    String to = entry.find(TO).map(id -> nodeList.find(id).id()).orElse(null);
    if (from != null && from.equals(to)) {
      throw entry.fault(TO, "a flow's two ends must differ");
    }
    if (!entry.has(START) && !entry.has(STOP)) {
      return new Selection(from, to, null);
    }
    long durationNs = config.durationNs();
    TimeSpan span =
        new TimeSpan(entry.find(START).orElse(warmupNs), entry.find(STOP).orElse(durationNs));
    if (span.startNs() >= durationNs) {
      throw entry.fault(START, "is not before the end of the run, at " + Text.seconds(durationNs));
    }
    if (span.endNs() > durationNs) {
      throw entry.fault(STOP, "is after the end of the run, at " + Text.seconds(durationNs));
    }
    if (span.lengthNs() <= 0) {
      throw entry.fault(STOP, "is not after the start, at " + Text.seconds(span.startNs()));
    }
    if (spans.add(span) && spans.size() > MAX_SPANS) {
      throw entry.fault("over the limit of " + MAX_SPANS + " different spans of time");
    }
    return new Selection(from, to, span);
  }
}
