package io.skymesh.scenario.loader;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.scenario.KeyUsage;
import io.skymesh.scenario.yaml.Overrides;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the values that readers and plug-ins have marked as having no effect. A marked section
 * gets one warning, and each override within it gets another.
 */
final class KeyUsageCollector {
  static final Key<List<String>> ALLOW_UNUSED =
      Key.list(
          ScenarioLoader.ALLOW_UNUSED,
          ValueType.list(ValueType.text()),
          "The dotted paths of keys in this file that may have no effect without a warning.");

  private final Set<String> allowed;
  private final Set<String> paths = new HashSet<>();
  private final List<String> used = new ArrayList<>();
  private final List<KeyUsage.Unused> unused = new ArrayList<>();

  /** The unused section that the walk is in, and the keys that it has found there. */
  private record Section(String reason, String origin, List<String> keys) {}

  private KeyUsageCollector(Set<String> allowed) {
    this.allowed = allowed;
  }

  static KeyUsage collect(Settings scenario) {
    KeyUsageCollector collector = new KeyUsageCollector(Set.copyOf(scenario.get(ALLOW_UNUSED)));
    scenario.value().entries().values().forEach(value -> collector.visit(value, null, false));
    for (String path : scenario.get(ALLOW_UNUSED)) {
      ConfigValue list = scenario.value().entries().get(ALLOW_UNUSED.name());
      if (list != null && !collector.paths.contains(path)) {
        collector.unused.add(
            new KeyUsage.Unused(
                list.path(),
                list.describe("has no effect: the scenario has no key " + Text.quote(path)),
                List.of()));
      }
    }
    return new KeyUsage(collector.used, collector.unused);
  }

  private void visit(ConfigValue value, @Nullable Section around, boolean inAllowed) {
    paths.add(value.path());
    boolean isAllowed = inAllowed || allowed.contains(value.path());
    boolean overridden = value.origin().startsWith(Overrides.FLAG);
    String reason = around == null ? value.unusedReason().orElse(null) : around.reason();
    Section section = around;
    if (reason != null
        && (around == null || (overridden && !value.origin().equals(around.origin())))) {
      section = new Section(reason, value.origin(), new ArrayList<>());
      if (overridden || !isAllowed) {
        unused.add(
            new KeyUsage.Unused(
                value.path(), value.describe("has no effect: " + reason), section.keys()));
      }
    }
    Collection<ConfigValue> children = children(value);
    if (children.isEmpty()) {
      (section == null ? used : section.keys()).add(value.path());
    }
    for (ConfigValue child : children) {
      visit(child, section, isAllowed);
    }
  }

  /** A list below the top level, such as a node's waypoints, counts as one value. */
  private static Collection<ConfigValue> children(ConfigValue value) {
    if (value.isMapping()) {
      return value.entries().values();
    }
    return value.isList() && !value.path().contains(".") ? value.items() : List.of();
  }
}
