package io.skymesh.runtime.run;

import io.skymesh.scenario.KeyUsage;
import io.skymesh.scenario.Scenario;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The warnings about several cases of one scenario, each given once. A key that has an effect in
 * any case gets no warning.
 */
public final class CaseWarnings {
  private final String runtime;
  private final Set<String> remarks = new LinkedHashSet<>();
  private final Set<String> used = new HashSet<>();

  /** For each key that is unused in some case, the narrowest warning that covers it. */
  private final Map<String, KeyUsage.Unused> unusedByKey = new LinkedHashMap<>();

  public CaseWarnings(String runtime) {
    this.runtime = runtime;
  }

  /** Adds a case, and rejects it if the runtime cannot run it. */
  public void check(Scenario scenario) {
    KeyUsage usage = RuntimeCheck.keyUsage(scenario, runtime);
    Set<String> aboutKeys = Set.copyOf(usage.warnings());
    remarks.addAll(scenario.diagnostics().remarks());
    RuntimeCheck.check(scenario, runtime).stream()
        .filter(warning -> !aboutKeys.contains(warning))
        .forEach(remarks::add);
    used.addAll(usage.used());
    for (KeyUsage.Unused unused : usage.unused()) {
      unused.keys().forEach(key -> unusedByKey.merge(key, unused, CaseWarnings::narrower));
    }
  }

  public List<String> list() {
    Map<String, String> byPath = new LinkedHashMap<>();
    unusedByKey.forEach(
        (key, unused) -> {
          if (!used.contains(key)) {
            byPath.putIfAbsent(unused.path(), unused.warning());
          }
        });
    return Stream.concat(remarks.stream(), byPath.values().stream()).toList();
  }

  private static KeyUsage.Unused narrower(KeyUsage.Unused first, KeyUsage.Unused second) {
    return second.path().length() > first.path().length() ? second : first;
  }
}
