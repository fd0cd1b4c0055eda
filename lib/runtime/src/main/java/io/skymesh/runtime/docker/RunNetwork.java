package io.skymesh.runtime.docker;

import io.skymesh.net.air.PathMtu;
import java.util.ArrayList;
import java.util.List;

/**
 * The bridge between a run's containers. It carries multicast, and gives them no way out.
 *
 * <p>Docker's internal networks drop multicast, so there it is an ordinary network without
 * masquerading. Podman cannot turn masquerading off, but its internal networks carry multicast.
 * They publish no ports, so a container that has one also joins a second network:
 *
 * <pre>
 * nodes, emulator -- skymesh-ID -- controller -- skymesh-ID-ports -- the host's loopback
 * </pre>
 */
final class RunNetwork {
  /** With this MTU, every frame crosses the bridge in one datagram. */
  private static final int MTU = PathMtu.UNDERLAY_MTU;

  private final Engine engine;
  private final String name;
  private final String portsName;

  RunNetwork(Engine engine, String name) {
    this.engine = engine;
    this.name = name;
    this.portsName = name + "-ports";
  }

  void create(String label) {
    if (engine == Engine.DOCKER) {
      Docker.call(
          "network",
          "create",
          label,
          "--opt=com.docker.network.bridge.enable_ip_masquerade=false",
          "--opt=com.docker.network.driver.mtu=" + MTU,
          name);
    } else {
      Docker.call("network", "create", label, "--internal", "--opt=mtu=" + MTU, name);
      Docker.call("network", "create", label, "--opt=isolate=true", portsName);
    }
  }

  /** The options of a container that publishes no port. */
  List<String> options() {
    return List.of("--network=" + name);
  }

  /**
   * Returns the options of a container that publishes a port. Such a container must also be passed
   * to {@link #connect}.
   *
   * @param loopbackOnly whether the port is published on loopback, and not to other hosts
   */
  List<String> serverOptions(boolean loopbackOnly) {
    if (engine == Engine.DOCKER) {
      return options();
    }
    List<String> options = new ArrayList<>(List.of("--network=" + portsName));
    // A packet with a TTL of 1 reaches the host but is not forwarded, so the second network gives
    // no way out. That works only if responses to the client need no forwarding, which they do from
    // a virtual machine.
    if (loopbackOnly && engine.sharesKernel()) {
      options.add("--sysctl=net.ipv4.ip_default_ttl=1");
    }
    return options;
  }

  /**
   * Connects a container that was created with {@link #serverOptions} to the run's network. The
   * container must be running already. Podman's CNI backend forwards the published port to
   * whichever network it sets up first, and the host has no route to the internal network.
   */
  void connect(String container) {
    if (engine != Engine.DOCKER) {
      Docker.call("network", "connect", name, container);
    }
  }

  /**
   * Returns the name by which other containers reach a running container. Under Podman it is an
   * address, because Podman resolves names only with an optional package.
   */
  String host(String container) {
    return engine == Engine.DOCKER
        ? container
        : Docker.call(
            "container",
            "inspect",
            "--format={{(index .NetworkSettings.Networks \"" + name + "\").IPAddress}}",
            container);
  }
}
