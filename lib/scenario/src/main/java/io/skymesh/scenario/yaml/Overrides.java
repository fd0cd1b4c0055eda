package io.skymesh.scenario.yaml;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies {@code --set KEY=VALUE}. The value is YAML; an empty one removes the key or item. */
public final class Overrides {
  public static final String FLAG = "--set ";

  private Overrides() {}

  public static void apply(ConfigValue root, String assignment) {
    String where = FLAG + assignment;
    int equals = assignment.indexOf('=');
    String path = equals < 0 ? "" : assignment.substring(0, equals).replaceAll("\\[(\\d+)]", ".$1");
    List<String> steps = List.of(path.split("\\.", -1));
    if (steps.contains("")) {
      throw new BadInputException(
          Text.printable(where) + ": expected KEY=VALUE, such as radios.link.ber=1e-7");
    }
    ConfigValue parent = root;
    for (int i = 0; i + 1 < steps.size(); i++) {
      parent = descend(parent, steps.get(i), steps.get(i + 1).equals("0"), where);
    }
    String text = assignment.substring(equals + 1);
    put(parent, steps.getLast(), text.isEmpty() ? null : YamlReader.read(text, where, path), where);
  }

  private static ConfigValue descend(
      ConfigValue parent, String step, boolean toList, String where) {
    if (parent.isList()) {
      return parent.items().get(index(parent, step, parent.items().size() - 1, where));
    }
    return entries(parent, where)
        .computeIfAbsent(
            step,
            _ ->
                new ConfigValue(
                    where,
                    ConfigValue.join(parent.path(), step),
                    toList
                        ? new ArrayList<ConfigValue>()
                        : new LinkedHashMap<String, ConfigValue>()));
  }

  private static void put(
      ConfigValue parent, String step, @Nullable ConfigValue value, String where) {
    if (parent.isList()) {
      List<ConfigValue> items = parent.items();
      int index = index(parent, step, value == null ? items.size() - 1 : items.size(), where);
      if (index < items.size()) {
        items.remove(index);
      }
      if (value != null) {
        items.add(index, value);
      }
    } else if (value != null) {
      entries(parent, where).put(step, value);
    } else if (entries(parent, where).remove(step) == null) {
      throw new ConfigValue(where, parent.path(), "")
          .fault("has no key " + Text.quote(step) + " to remove");
    }
  }

  private static Map<String, ConfigValue> entries(ConfigValue parent, String where) {
    if (!parent.isMapping()) {
      throw new ConfigValue(where, parent.path(), "").fault("is a single value, and has no keys");
    }
    return parent.entries();
  }

  private static int index(ConfigValue list, String step, int last, String where) {
    if (!step.matches("\\d{1,9}") || Integer.parseInt(step) > last) {
      throw new ConfigValue(where, list.path(), "")
          .fault(
              "is a list of "
                  + Text.count(list.items().size(), "item")
                  + ", counted from 0, with no item "
                  + Text.quote(step));
    }
    return Integer.parseInt(step);
  }
}
