package io.skymesh.controller.live.orders;

import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.setup.RoleSetup;
import io.skymesh.core.BadInputException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.traffic.GatewayReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The gateways of a real-time run: the scenario's, and those added through the API. */
public final class LiveGateways {
  private final Scenario scenario;
  private final RoleSetup roleSetup;
  private final RoleRegistry roles;
  private final List<Entry> entries = new ArrayList<>();

  private static final class Entry {
    final Gateway gateway;
    String state = "opening";
    int port;
    int resets;
    @Nullable String failure;

    Entry(Gateway gateway) {
      this.gateway = gateway;
    }

    boolean isOpen() {
      return state.equals("opening") || state.equals("listening");
    }
  }

  public LiveGateways(Scenario scenario, RoleSetup roleSetup, RoleRegistry roles) {
    this.scenario = scenario;
    this.roleSetup = roleSetup;
    this.roles = roles;
    scenario.mission().gateways().forEach(gateway -> entries.add(new Entry(gateway)));
  }

  public List<GatewayState> list() {
    return entries.stream()
        .filter(entry -> entry.gateway.ends() instanceof Gateway.Ends.Spliced)
        .map(this::stateOf)
        .toList();
  }

  /** Returns every gateway that the run has had, in the order of their ids. */
  public List<Gateway> all() {
    return entries.stream().map(entry -> entry.gateway).toList();
  }

  /** Adds a gateway, which is written as an entry of a scenario's {@code gateways}. */
  public GatewayState add(String text) {
    Gateway gateway = GatewayReader.live(scenario, text, entries.size());
    entries.add(new Entry(gateway));
    updateRoleSetup();
    // The far end is told first, because it must know the gateway before the first connection
    // arrives.
    for (int node : List.of(gateway.to(), gateway.from())) {
      int peer = gateway.peerOf(node);
      roles.nodes().get(node).send(roleSetup.follow(node, peer));
      roles
          .nodes()
          .get(node)
          .send(new ControlMessage.GatewayOpen(gateway, scenario.nodes().get(peer).id()));
    }
    return stateOf(entries.getLast());
  }

  public GatewayState close(int id) {
    if (id >= entries.size() || !(entries.get(id).gateway.ends() instanceof Gateway.Ends.Spliced)) {
      throw new BadInputException("there is no gateway " + id);
    }
    end(entries.get(id), "closed");
    return stateOf(entries.get(id));
  }

  /**
   * Records the result of a gateway's attempt to listen. If one of the scenario's own gateways
   * cannot listen, this returns the cause with which the run must fail.
   */
  public @Nullable String onBound(ControlMessage.GatewayBound bound) {
    Entry entry = entries.get(bound.gateway());
    entry.port = bound.port();
    if (bound.failure() == null) {
      entry.state = entry.isOpen() ? "listening" : entry.state;
    } else if (bound.gateway() < scenario.mission().gateways().size()) {
      return "gateways." + bound.gateway() + ": " + bound.failure();
    } else {
      entry.failure = bound.failure();
      end(entry, "failed");
    }
    return null;
  }

  public void onReset(ControlMessage.GatewayReset reset) {
    entries.get(reset.gateway()).resets++;
    entries.get(reset.gateway()).failure = reset.cause();
  }

  private void end(Entry entry, String state) {
    if (entry.isOpen()) {
      entry.state = state;
      updateRoleSetup();
      List.of(entry.gateway.from(), entry.gateway.to())
          .forEach(
              node ->
                  roles
                      .nodes()
                      .get(node)
                      .send(new ControlMessage.GatewayClose(entry.gateway.id())));
    }
  }

  private void updateRoleSetup() {
    roleSetup.setGateways(
        entries.stream().filter(Entry::isOpen).map(entry -> entry.gateway).toList());
  }

  private GatewayState stateOf(Entry entry) {
    Gateway gateway = entry.gateway;
    Gateway.Ends.Spliced ends = (Gateway.Ends.Spliced) gateway.ends();
    return new GatewayState(
        gateway.id(),
        scenario.nodes().get(gateway.from()).id(),
        scenario.nodes().get(gateway.to()).id(),
        ends.udp() ? "udp" : "tcp",
        gateway.mode().label(),
        entry.port == 0 ? ends.listen() : ends.listenHost() + ":" + entry.port,
        ends.target(),
        entry.state,
        entry.resets,
        entry.failure);
  }
}
