package io.skymesh.core.control;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import java.util.List;

/** What every role is told about the run. */
public record RunRules(long seed, long durationNs, List<RadioSpec> radios, NetworkSpec network) {
  public RadioSpec dataRadio() {
    return radios.get(network.radio());
  }
}
