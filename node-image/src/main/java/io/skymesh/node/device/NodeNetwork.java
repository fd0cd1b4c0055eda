package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.MeshIpv6;
import io.skymesh.core.apps.HostNames;
import io.skymesh.core.apps.RelaySettings;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.net.socket.Libc;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.model.apps.TerminalLinks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * The network that a node's applications see: one TUN, or under external routing a TAP for each
 * omni radio and a TUN for each terminal.
 */
public final class NodeNetwork {
  private static final String TUN_NAME = "mesh0";
  private static final int CLONE_NEWNET = 0x40000000;

  private final Map<Integer, TunTapDevice> devices = new TreeMap<>();

  /**
   * The drops so far of each device that has a carrier. Those of any other device are the model's.
   */
  private final Map<Integer, Long> dropsSeen = new HashMap<>();

  private final @Nullable KernelObserver observer;
  private final @Nullable GroupMemberships memberships;
  private final InterfaceConfigurator interfaces;
  private final RunConfig config;
  private final int node;
  private long newDrops;

  private NodeNetwork(ControlMessage.NodeSetup setup, @Nullable Path namespace) throws IOException {
    if (namespace != null) {
      int descriptor = Libc.call("open", Libc.text(namespace.toString()), Libc.CLOSE_ON_EXEC);
      Libc.call("setns", descriptor, CLONE_NEWNET);
      Libc.close(descriptor);
    }
    config = setup.config();
    node = setup.node().address();
    boolean external = config.network().external();
    if (external) {
      prepareToRelay();
    }
    interfaces = new InterfaceConfigurator();
    interfaces.bringUp("lo");
    if (external) {
      addTaps(setup.node());
      addTerminals(TerminalLinks.count(config, setup.node()));
    } else {
      addMeshInterface();
    }
    List<String> names = devices.values().stream().map(TunTapDevice::name).toList();
    observer = external ? new KernelObserver(setup, interfaces, names) : null;
    memberships = external ? null : new GroupMemberships(interfaces.index(TUN_NAME));
  }

  private void addMeshInterface() throws IOException {
    attach(config.network().radio(), TUN_NAME, null);
    interfaces.withoutOwnIpv6Address(TUN_NAME);
    interfaces.address(TUN_NAME, MeshAddress.of(node), MeshAddress.PREFIX_BITS);
    interfaces.bringUp(TUN_NAME);
    AddressConfigurator addresses = interfaces.addressesOf(TUN_NAME);
    addresses.routeIpv4Groups();
    if (config.network().ip().ipv6() && addIpv6(addresses, MeshIpv6.PREFIX_BITS)) {
      addresses.addLinkLocal(node);
      addresses.routeIpv6(node);
    }
  }

  private void addTaps(NodeSpec spec) throws IOException {
    int dataRadio = config.network().radio();
    for (int radio : spec.radios()) {
      if (config.carriesData(radio) && config.radios().get(radio).steering() == null) {
        // One interface has the route to the whole mesh, so that no packet leaves by another way.
        boolean first = spec.has(dataRadio) ? radio == dataRadio : devices.isEmpty();
        String name = interfaceName(config.radios().get(radio).name(), "radio" + radio);
        attach(radio, name, Ethernet.address(radio, node));
        interfaces.address(
            name, MeshAddress.of(node), first ? MeshAddress.PREFIX_BITS : Integer.SIZE);
        interfaces.bringUp(name);
        if (first && config.network().ip().ipv6()) {
          addIpv6(interfaces.addressesOf(name), MeshIpv6.PREFIX_BITS);
        }
      }
    }
  }

  /**
   * A terminal has an IPv4 address only while it is locked, so the node's own are on the loopback.
   */
  private void addTerminals(int count) throws IOException {
    for (int terminal = 0; terminal < count; terminal++) {
      String wanted = config.dataRadio().name() + terminal;
      boolean taken = config.radios().stream().anyMatch(radio -> radio.name().equals(wanted));
      String name = interfaceName(taken ? "" : wanted, "terminal" + terminal);
      attach(TerminalLinks.deviceOf(config, terminal), name, null);
      interfaces.withoutOwnIpv6Address(name);
      setPeer(TerminalLinks.deviceOf(config, terminal), AirMessage.NOBODY);
      interfaces.bringUp(name);
      if (config.network().mtu() >= Ipv6.MIN_MTU
          && Files.isDirectory(Path.of("/proc/sys/net/ipv6"))) {
        interfaces.addressesOf(name).addLinkLocal(node);
      }
    }
    if (count > 0) {
      interfaces.addressesOf("lo").addIpv4(MeshAddress.of(node), MeshAddress.of(node));
      if (config.network().ip().ipv6()) {
        addIpv6(interfaces.addressesOf("lo"), 2 * Long.SIZE);
      }
    }
  }

  private void attach(int device, String name, byte @Nullable [] hardware) throws IOException {
    boolean offloads = config.network().offloads();
    int descriptor = interfaces.attach(name, hardware, config.network().mtu(), offloads);
    devices.put(device, new TunTapDevice(name, descriptor, offloads));
    dropsSeen.put(device, interfaces.transmitDrops(name));
  }

  /** A host or a cluster without IPv6 can still carry IPv4. */
  private boolean addIpv6(AddressConfigurator addresses, int prefixBits) {
    try {
      addresses.addIpv6(node, prefixBits);
      return true;
    } catch (IOException e) {
      System.err.println(
          "skymesh node: warning: IPv6 is off in this node's kernel, so it has no IPv6 address ("
              + e.getMessage()
              + "); see the sysctl net.ipv6.conf.default.disable_ipv6");
      return false;
    }
  }

  /** Makes a terminal's interface follow its lock to a peer, or to {@link AirMessage#NOBODY}. */
  public void setPeer(int device, int peer) {
    TunTapDevice terminal = Objects.requireNonNull(devices.get(device));
    collectDrops(device);
    dropsSeen.remove(device);
    try {
      AddressConfigurator addresses = interfaces.addressesOf(terminal.name());
      addresses.removeIpv4();
      interfaces.setCarrier(terminal.name(), terminal.descriptor(), peer != AirMessage.NOBODY);
      if (peer != AirMessage.NOBODY) {
        dropsSeen.put(device, interfaces.transmitDrops(terminal.name()));
        addresses.addIpv4(MeshAddress.of(node), MeshAddress.of(peer));
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot make " + terminal.name() + " follow its lock", e);
    }
  }

  /** Null if routing is external. */
  public @Nullable GroupMemberships memberships() {
    return memberships;
  }

  /** Makes the devices, or takes over those that an earlier daemon of this node has left. */
  public static NodeNetwork open(
      ControlMessage.NodeSetup setup, DeviceOptions options, EventLoop loop) {
    Path hosts = options.hostsFile();
    if (hosts != null) {
      HostNames names = new HostNames(setup.everyone());
      boolean ipv6 = setup.config().network().ip().ipv6();
      new HostsFile(hosts, names.lines(ipv6), names.of(setup.node().address())).maintain(loop);
    }
    // Entering a namespace changes a thread for good, so a throwaway thread opens the devices.
    CompletableFuture<NodeNetwork> opened = new CompletableFuture<>();
    Thread.ofPlatform()
        .start(
            () -> {
              try {
                opened.complete(new NodeNetwork(setup, options.namespace()));
              } catch (IOException | RuntimeException e) {
                opened.completeExceptionally(e);
              }
            });
    try {
      return opened.join();
    } catch (CompletionException e) {
      throw explain(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** The devices, by the numbers that {@code AppHost.write} takes. */
  public Map<Integer, TunTapDevice> devices() {
    return devices;
  }

  /** Null unless routing is external. */
  public @Nullable KernelObserver observer() {
    return observer;
  }

  /** How many packets the kernel has dropped on their way to the daemon, since the last call. */
  public long newDrops() {
    devices.keySet().forEach(this::collectDrops);
    long added = newDrops;
    newDrops = 0;
    return added;
  }

  private void collectDrops(int device) {
    Long before = dropsSeen.get(device);
    if (before != null) {
      long drops = interfaces.transmitDrops(Objects.requireNonNull(devices.get(device)).name());
      newDrops += Math.max(drops - before, 0);
      dropsSeen.put(device, drops);
    }
  }

  /** The wanted name, if an interface can have that and no other does. */
  private static String interfaceName(String wanted, String otherwise) {
    boolean fits =
        wanted.length() <= InterfaceConfigurator.MAX_NAME_LENGTH
            && wanted.matches("\\w[\\w-]*")
            && !wanted.matches("lo|eth0|all|default|(radio|terminal)\\d+")
            && !wanted.equals(KernelObserver.NO_ROUTE_INTERFACE);
    return fits ? wanted : otherwise;
  }

  /**
   * Sets the kernel's parameters for external routing. An unprivileged container cannot change
   * them, so there the runtime must have set them already.
   */
  public static void prepareToRelay() {
    Path root = Path.of("/proc/sys");
    RelaySettings.sysctls(Files.isDirectory(root.resolve("net/ipv6")))
        .forEach(
            (name, value) -> {
              Path file = root.resolve(name.replace('.', '/'));
              try {
                if (!Files.readAllLines(file).equals(List.of(value))) {
                  Files.writeString(file, value);
                }
              } catch (IOException e) {
                throw new RunFailedException("cannot set " + name + " to " + value, e);
              }
            });
  }

  private static RunFailedException explain(Throwable failure) {
    if (failure instanceof RunFailedException known) {
      return known;
    }
    String cause = RunFailedException.describe(failure);
    String remedy =
        cause.startsWith("open")
            ? "/dev/net/tun must be there ('modprobe tun'), and open to this user (mode 0666)"
            : cause.contains("busy")
                ? "another daemon has the interface"
                : "the daemon needs the capability NET_ADMIN in the node's network namespace";
    return new RunFailedException("cannot make its TUN or TAP device (" + cause + "); " + remedy);
  }
}
