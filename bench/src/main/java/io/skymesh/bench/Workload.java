package io.skymesh.bench;

import java.util.List;

/**
 * What a benchmark runs.
 *
 * @param scenario its file, relative to the folder {@code bench}
 * @param overrides each as for {@code --set}
 */
record Workload(String scenario, List<String> overrides) {
  static final Workload HELLO = new Workload("../scenarios/hello.yaml");

  Workload(String scenario, String... overrides) {
    this(scenario, List.of(overrides));
  }

  /** So many generated airliners, with 1,000 flows. */
  static Workload airliners(int count, String duration) {
    return flows("nodes.0={generate: airline, count: " + count + "}", duration);
  }

  /** The aircraft that an override chooses, with 1,000 flows. */
  static Workload flows(String aircraft, String duration) {
    return new Workload("replay.yaml", aircraft, "traffic.0.pairs=1000", "duration=" + duration);
  }
}
