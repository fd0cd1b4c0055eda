package io.skymesh.net.socket;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Chooses between IPv4 and IPv6 addresses. Roles can exchange frames only within one family, so the
 * choice follows a fixed rule. If a role tried one address after another, its family would depend
 * on the moment at which the controller came up.
 */
public final class AddressSelection {
  /**
   * Every pod is given the address of the API server's Service. That address is in the cluster's
   * primary family, which is also the default family of every other Service.
   */
  private static final boolean PREFER_IPV6 =
      Objects.requireNonNullElse(System.getenv("KUBERNETES_SERVICE_HOST"), "").contains(":");

  private AddressSelection() {}

  /**
   * Returns the address at which this host reaches its own server that listens on a wildcard
   * address. It avoids loopback if the host has another address.
   */
  public static InetAddress ownAddress(InetAddress wildcard) throws IOException {
    InetAddress named = InetAddress.getLocalHost();
    NetworkInterface device = NetworkInterface.getByInetAddress(named);
    Stream<InetAddress> others =
        device == null ? Stream.of() : device.inetAddresses().filter(a -> !a.isLinkLocalAddress());
    return choose(
        Stream.concat(Stream.of(named), others).toList(),
        PREFER_IPV6 && wildcard instanceof Inet6Address,
        _ -> true);
  }

  /** Looks a host up if need be. The result is unresolved if the host is unknown. */
  public static InetSocketAddress resolve(InetSocketAddress address) {
    if (!address.isUnresolved()) {
      return address;
    }
    try {
      List<InetAddress> all = List.of(InetAddress.getAllByName(address.getHostString()));
      int port = address.getPort();
      return new InetSocketAddress(
          all.size() == 1 ? all.getFirst() : choose(all, PREFER_IPV6, a -> hasRoute(a, port)),
          port);
    } catch (UnknownHostException _) {
      return address;
    }
  }

  /**
   * Returns the first usable address, from the preferred family if possible. If none is usable, it
   * returns the first address.
   */
  static InetAddress choose(
      List<InetAddress> addresses, boolean preferIpv6, Predicate<InetAddress> usable) {
    return addresses.stream()
        .sorted(Comparator.comparing(address -> (address instanceof Inet6Address) != preferIpv6))
        .filter(usable)
        .findFirst()
        .orElse(addresses.getFirst());
  }

  /** Connecting a UDP socket looks up the route, and sends nothing. */
  private static boolean hasRoute(InetAddress address, int port) {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.connect(new InetSocketAddress(address, port));
      return true;
    } catch (IOException | UncheckedIOException _) {
      return false;
    }
  }
}
