package io.skymesh.node.device;

import io.netty.channel.EventLoop;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshIpv6;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.ip.IcmpErrors;
import io.skymesh.node.ip.OutputPacket;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sees what a node's TAP devices do not show under external routing: the packets that its kernel
 * cannot send, and the IPv6 addresses that it has.
 */
public final class KernelObserver {
  static final String NO_ROUTE_INTERFACE = "noroute";

  private static final String CONTAINER_INTERFACE = "eth0";
  private static final Set<String> OUTSIDE_MESH = Set.of(NO_ROUTE_INTERFACE, CONTAINER_INTERFACE);
  private static final Ipv6.Address LOOPBACK = new Ipv6.Address(0, 1);
  private static final Path ADDRESS_FILE = Path.of("/proc/thread-self/net/if_inet6");

  /** Links, next hops, and the addresses, routes and rules of IPv4 and IPv6. */
  private static final int CHANGES = 0x1 | 1 << 31 | 0x10 | 0x40 | 0x80 | 0x100 | 0x400 | 1 << 18;

  private final NetlinkSocket changes = new NetlinkSocket(NetlinkSocket.ROUTE, CHANGES);

  /** This file shows the namespace in which it was opened. It is null without IPv6. */
  private final @Nullable RandomAccessFile addressFile;

  private final TunTapDevice noRoute;
  private final int noRouteIndex;
  private final Ipv6.Address ownLinkLocal;

  /** These two are null if the kernel lacks what they need. */
  private @Nullable OutputLog log;

  private @Nullable DecoyRoutes decoys;
  private List<Ipv6.Address> ownAddresses = List.of();
  private boolean stale;

  KernelObserver(
      ControlMessage.NodeSetup setup, InterfaceConfigurator interfaces, List<String> taps)
      throws IOException {
    addressFile =
        Files.exists(ADDRESS_FILE) ? new RandomAccessFile(ADDRESS_FILE.toFile(), "r") : null;
    ownLinkLocal = MeshIpv6.linkLocal(setup.node().address());
    int mtu = setup.config().network().mtu();
    noRoute =
        new TunTapDevice(
            NO_ROUTE_INTERFACE, interfaces.attachTransient(NO_ROUTE_INTERFACE, mtu), false);
    interfaces.bringUp(NO_ROUTE_INTERFACE);
    noRouteIndex = interfaces.index(NO_ROUTE_INTERFACE);
    try {
      log = new OutputLog(taps.stream().map(interfaces::index).toList(), noRouteIndex);
      decoys =
          new DecoyRoutes(
              setup.node().address(),
              setup.everyone().size(),
              noRouteIndex,
              interfaces.index(CONTAINER_INTERFACE));
    } catch (IOException e) {
      System.err.println(
          "skymesh node: warning: cannot count the packets that the kernel fails to route ("
              + e.getMessage()
              + "); that needs Linux 5.12 with the modules nf_tables, nft_log and nfnetlink_log");
    }
  }

  /** Has the loop run a task when there is work for {@link #readOutput} or {@link #readChanges}. */
  public void watch(EventLoop loop, Runnable outputReader, Runnable changeReader) {
    changes.watch(loop, changeReader);
    noRoute.watch(loop, () -> noRoute.read());
    if (log != null) {
      log.watch(loop, outputReader);
    }
  }

  /** Hands over the packets that the node has tried to send, and the number of any missed. */
  public void readOutput(Consumer<OutputPacket> packets, IntConsumer missed) {
    if (log != null) {
      log.read(
          (start, index) -> {
            if (OutputPacket.isIp(start)) {
              packets.accept(
                  index == noRouteIndex ? onDecoyed(start) : new OutputPacket(start, false));
            }
          },
          missed);
    }
  }

  /** Follows changes to the kernel's routes, and calls {@link #readAddresses} when needed. */
  public void readChanges(Consumer<List<Ipv6.Address>> receiver) {
    stale = false;
    boolean complete =
        changes.read(change -> stale = stale || decoys == null || !decoys.onRouteChanged(change));
    if (stale || !complete) {
      readAddresses(receiver);
      if (decoys != null) {
        decoys.refreshAll();
      }
    }
  }

  /**
   * Hands over this node's IPv6 addresses if they have changed. It leaves out those that other
   * nodes can derive from a MAC address or from the node's number.
   */
  public void readAddresses(Consumer<List<Ipv6.Address>> receiver) {
    if (addressFile == null) {
      return;
    }
    List<Ipv6.Address> addresses = new ArrayList<>();
    try {
      addressFile.seek(0);
      for (String line = addressFile.readLine(); line != null; line = addressFile.readLine()) {
        Ipv6.Address address = Ipv6.Address.read(HexFormat.of().parseHex(line, 0, 32), 0);
        if (!OUTSIDE_MESH.contains(line.substring(line.lastIndexOf(' ') + 1))
            && !address.equals(LOOPBACK)
            && Ethernet.nodeOf(address) < 0
            && !address.equals(ownLinkLocal)) {
          addresses.add(address);
        }
      }
    } catch (IOException e) {
      throw new RunFailedException("cannot read its IPv6 addresses", e);
    }
    if (!addresses.equals(ownAddresses)) {
      ownAddresses = List.copyOf(addresses);
      receiver.accept(ownAddresses);
    }
  }

  /** Takes another node's addresses. */
  public void setAddresses(int node, List<Ipv6.Address> addresses) {
    if (decoys != null) {
      decoys.setAddresses(node, addresses);
    }
  }

  /** TCP ignores the error of a SYN that it cannot send, so it is told by ICMP instead. */
  private OutputPacket onDecoyed(byte[] start) {
    byte[] destination =
        IpPacket.isIpv6(start)
            ? Ipv6.destination(start).bytes()
            : DecoyRoutes.ipv4(Ipv4.destination(start));
    DecoyRoutes.Outcome outcome =
        decoys == null ? DecoyRoutes.Outcome.NO_ROUTE : decoys.lookUp(destination);
    OutputPacket packet = new OutputPacket(start, outcome != DecoyRoutes.Outcome.ROUTED);
    if (packet.unroutable() && packet.isSyn()) {
      byte[] error = IcmpErrors.unreachable(start, outcome == DecoyRoutes.Outcome.NO_ROUTE);
      if (error != null) {
        noRoute.write(error);
      }
    }
    return packet;
  }
}
