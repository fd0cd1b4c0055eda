package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.apps.HostNames;
import io.skymesh.core.apps.RelaySettings;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.net.socket.Libc;
import io.skymesh.node.ip.Ethernet;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The network that a node's applications see: one TUN, or a TAP for each omni radio. */
public final class NodeNetwork {
  private static final String TUN_NAME = "mesh0";
  private static final int CLONE_NEWNET = 0x40000000;

  /** The column of transmit drops in {@code /proc/net/dev}, where the name is column 0. */
  private static final int TRANSMIT_DROP_COLUMN = 12;

  private final Map<Integer, TunTapDevice> devices = new TreeMap<>();

  /** This file shows the namespace in which it was opened, whichever thread reads it. */
  private final RandomAccessFile statistics;

  private final @Nullable KernelObserver observer;
  private long dropsSeen;

  private NodeNetwork(ControlMessage.NodeSetup setup, @Nullable Path namespace) throws IOException {
    if (namespace != null) {
      int descriptor = Libc.call("open", Libc.text(namespace.toString()), Libc.CLOSE_ON_EXEC);
      Libc.call("setns", descriptor, CLONE_NEWNET);
      Libc.close(descriptor);
    }
    RunConfig config = setup.config();
    boolean external = config.network().external();
    if (external) {
      prepareToRelay();
    }
    int node = setup.node().address();
    int dataRadio = config.network().radio();
    try (InterfaceConfigurator interfaces = new InterfaceConfigurator()) {
      interfaces.bringUp("lo");
      for (int radio : external ? setup.node().radios() : List.of(dataRadio)) {
        if (!external || config.radios().get(radio).steering() == null) {
          String name = external ? tapName(config.radios().get(radio).name(), radio) : TUN_NAME;
          byte[] hardware = external ? Ethernet.address(radio, node) : null;
          int descriptor =
              interfaces.attach(
                  name, hardware, config.network().mtu(), config.network().offloads());
          // One interface has the route to the whole mesh, so that no packet leaves by another way.
          boolean first = setup.node().has(dataRadio) ? radio == dataRadio : devices.isEmpty();
          interfaces.address(
              name, MeshAddress.of(node), first ? MeshAddress.PREFIX_BITS : Integer.SIZE);
          interfaces.bringUp(name);
          devices.put(radio, new TunTapDevice(name, descriptor, config.network().offloads()));
        }
      }
      List<String> names = devices.values().stream().map(TunTapDevice::name).toList();
      observer = external ? new KernelObserver(setup, interfaces, names) : null;
    }
    statistics = new RandomAccessFile("/proc/thread-self/net/dev", "r");
    newDrops();
  }

  /** Makes the devices, or takes over those that an earlier daemon of this node has left. */
  public static NodeNetwork open(
      ControlMessage.NodeSetup setup, DeviceOptions options, EventLoop loop) {
    Path hosts = options.hostsFile();
    if (hosts != null) {
      new HostsFile(hosts, new HostNames(setup.everyone()), setup.node().address()).maintain(loop);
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

  /** The devices, by the index of their radio. */
  public Map<Integer, TunTapDevice> devices() {
    return devices;
  }

  /** Null unless routing is external. */
  public @Nullable KernelObserver observer() {
    return observer;
  }

  /** How many packets the kernel has dropped on their way to the daemon, since the last call. */
  public long newDrops() {
    Set<String> names =
        devices.values().stream().map(TunTapDevice::name).collect(Collectors.toSet());
    long drops = 0;
    try {
      statistics.seek(0);
      for (String line = statistics.readLine(); line != null; line = statistics.readLine()) {
        String[] columns = line.strip().split("[: ]+", -1);
        drops += names.contains(columns[0]) ? Long.parseLong(columns[TRANSMIT_DROP_COLUMN]) : 0;
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot read its interfaces' counters", e);
    }
    long added = drops - dropsSeen;
    dropsSeen = drops;
    return added;
  }

  /** The radio's own name, if an interface can have that and no other does. */
  private static String tapName(String radioName, int radio) {
    boolean fits =
        radioName.length() <= InterfaceConfigurator.MAX_NAME_LENGTH
            && radioName.matches("\\w[\\w-]*")
            && !radioName.matches("lo|eth0|all|default|radio\\d+")
            && !radioName.equals(KernelObserver.NO_ROUTE_INTERFACE);
    return fits ? radioName : "radio" + radio;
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
