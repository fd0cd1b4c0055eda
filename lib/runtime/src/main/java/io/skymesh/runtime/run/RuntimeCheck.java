package io.skymesh.runtime.run;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.apps.HostNames;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.report.Report;
import io.skymesh.scenario.App;
import io.skymesh.scenario.KeyUsage;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.network.NetworkReader;
import io.skymesh.tracks.input.ResultFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks that a runtime can do all that a scenario asks for. */
public final class RuntimeCheck {
  private static final int MAX_NAMED = 3;

  private RuntimeCheck() {}

  /**
   * Rejects a scenario that the runtime cannot run, and otherwise returns the warnings that this
   * runtime adds to those of the scenario.
   */
  public static List<String> check(Scenario scenario, String runtime) {
    boolean images = runtime.equals("docker") || runtime.equals("helm");
    boolean devices = images || runtime.equals("netns");
    String advice =
        " --runtime netns, docker or helm: in " + runtime + ", nodes have no network of their own";
    if (!scenario.podDeletions().isEmpty() && !runtime.equals("helm")) {
      throw new BadInputException(
          "a deletePod event needs --runtime helm: in " + runtime + " there are no pods");
    }
    if (Report.isVirtual(runtime)) {
      requireNothingLive(scenario, runtime);
    }
    if (runtime.equals(Report.GEOMETRY)) {
      return checkGeometry(scenario);
    }
    if (!devices && scenario.config().network().external()) {
      throw new BadInputException("external routing needs" + advice);
    }
    if (!devices && !scenario.apps().isEmpty()) {
      throw new BadInputException("apps need" + advice + " (--set apps= leaves them out)");
    }
    if (runtime.equals("sim")
        && scenario.mission().gateways().stream()
            .anyMatch(gateway -> gateway.ends() instanceof Gateway.Ends.Spliced)) {
      throw new BadInputException(
          "gateways need real time, and sim has none; 'transfers' work there (--set gateways="
              + " leaves them out)");
    }
    for (App app : scenario.apps()) {
      if (app.image() != null && !images) {
        throw new BadInputException(
            "app " + app.name() + " has an image, which needs --runtime docker or helm");
      }
    }
    List<String> warnings = new ArrayList<>(keyUsage(scenario, runtime).warnings());
    warnings.removeAll(Set.copyOf(scenario.warnings()));
    if (devices && !(runtime.equals("helm") && scenario.apps().isEmpty())) {
      warnings.addAll(renamed(scenario.ids()));
    }
    if (runtime.equals("local") && NetworkReader.hasOffloadsTurnedOff(scenario.config())) {
      warnings.add("network.offloads has no effect: local has no real applications");
    }
    if (scenario.isFed()
        && (scenario.timeScale().factor() != 1 || scenario.timeScale().elastic())) {
      warnings.add(
          "feeds keep the real clock, so their aircraft are too fast whenever this timeScale"
              + " slows the run");
    }
    return warnings;
  }

  private static void requireNothingLive(Scenario scenario, String runtime) {
    if (scenario.isFed()) {
      throw new BadInputException(
          "live nodes need real time, and "
              + runtime
              + " has none; to repeat a live run there, run the "
              + ResultFiles.SCENARIO
              + " in its folder");
    }
    if (scenario.awaitsStop()) {
      throw new BadInputException(
          "a run in "
              + runtime
              + " cannot be stopped, so it needs a duration, such as --set duration=60s");
    }
  }

  private static List<String> checkGeometry(Scenario scenario) {
    RunConfig config = scenario.config();
    if (!config.ground().hasStations()) {
      throw new BadInputException(
          "the runtime geometry finds paths to stations, and the scenario has no 'ground'");
    }
    if (config.network().topology() != null) {
      throw new BadInputException(
          "the links of the directional radio '"
              + config.dataRadio().name()
              + "' depend on where the nodes point, which the runtime geometry does not work out;"
              + " use sim, or an omni radio of the same range for an upper bound");
    }
    boolean sends =
        !scenario.flows().isEmpty()
            || !scenario.apps().isEmpty()
            || !scenario.mission().casts().isEmpty()
            || !scenario.mission().gateways().isEmpty();
    return sends
        ? List.of(
            "the runtime geometry sends no packets, so traffic, apps and routing have no effect")
        : List.of();
  }

  static KeyUsage keyUsage(Scenario scenario, String runtime) {
    return Report.isVirtual(runtime)
        ? scenario.diagnostics().inVirtualTime()
        : scenario.diagnostics().inRealTime();
  }

  private static List<String> renamed(List<String> ids) {
    HostNames names = new HostNames(ids);
    List<String> renamed =
        IntStream.range(0, ids.size())
            .filter(node -> !names.of(node).equals(ids.get(node)))
            .mapToObj(node -> Text.quote(ids.get(node)) + " is " + names.of(node))
            .toList();
    return renamed.isEmpty()
        ? List.of()
        : List.of(
            "not every id can be a host name: "
                + renamed.stream().limit(MAX_NAMED).collect(Collectors.joining(", "))
                + (renamed.size() > MAX_NAMED ? ", and a node's /etc/hosts has the rest" : ""));
  }
}
