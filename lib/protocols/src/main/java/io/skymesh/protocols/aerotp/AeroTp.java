package io.skymesh.protocols.aerotp;

import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.scenario.Gateway;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One node's transport layer. It takes connections only for the gateways that it has been given.
 */
public final class AeroTp {
  private static final int MAX_CONNECTIONS = 512;

  private final TransportHost host;
  private final Budget.Pool pool = new Budget.Pool();
  private final Map<Integer, Service> services = new TreeMap<>();

  public AeroTp(TransportHost host) {
    this.host = host;
  }

  public void add(Gateway gateway) {
    services.putIfAbsent(gateway.id(), new Service(host, gateway, pool));
  }

  /** Resets a gateway's connections, and refuses more. Its counts stay. */
  public void remove(int gateway) {
    Service service = services.get(gateway);
    if (service != null) {
      service.shut = true;
      List.copyOf(service.live.values())
          .forEach(connection -> connection.abort("the gateway has been closed"));
    }
  }

  /** Ends all connections without a word to their peers. */
  public void onNodeDown() {
    services
        .values()
        .forEach(
            service ->
                List.copyOf(service.live.values())
                    .forEach(connection -> connection.end("a gateway's node is down")));
  }

  /** Opens a connection, which may have failed by the time that this returns. */
  public Connection open(int gateway, Application application) {
    Service service = Objects.requireNonNull(services.get(gateway));
    String refusal = makeRoom(service);
    int id = host.random().nextInt();
    while (service.find(id) != null) {
      id = host.random().nextInt();
    }
    Connection connection = service.add(id, 0);
    connection.start(application);
    if (refusal != null) {
      connection.end(refusal);
    }
    return connection;
  }

  public void onSegment(int from, Segment segment) {
    Service service = services.get(segment.gateway());
    if (service == null
        || service.gateway.peerOf(host.address()) != from
        || service.opens == segment.has(Segment.FROM_OPENER)) {
      refuse(from, segment, "the far node has no such gateway");
      return;
    }
    Connection known = service.find(segment.connection());
    if (known != null) {
      known.onSegment(segment);
    } else if (segment.kind() != Segment.Kind.RESET) {
      accept(from, service, segment);
    }
  }

  public List<GatewayStats> stats() {
    return services.values().stream().map(Service::stats).toList();
  }

  /** Any segment that the opener sends before it has an answer opens the connection. */
  private void accept(int from, Service service, Segment segment) {
    boolean opening =
        service.gateway.mode() == Gateway.Mode.DATAGRAM
            || (segment.incarnation() == 0
                && Segment.timeNs(segment.timeUs(), host.nowNs()) > service.forgottenNs);
    String refusal =
        opening && !service.opens ? makeRoom(service) : "the far gateway has lost the connection";
    if (refusal != null) {
      refuse(from, segment, refusal);
      return;
    }
    Connection connection = service.add(segment.connection(), host.random().nextInt() | 1);
    connection.start(host.accept(service.gateway, connection));
    connection.onSegment(segment);
  }

  /** Gives the cause if there can be no further connection. */
  private @Nullable String makeRoom(Service service) {
    if (service.shut) {
      return "the gateway has been closed";
    }
    if (services.values().stream().mapToInt(each -> each.live.size()).sum() < MAX_CONNECTIONS) {
      return null;
    }
    // A client of the datagram mode loses nothing with its place but the way back.
    Optional<Connection> idlest =
        services.values().stream()
            .filter(each -> each.gateway.mode() == Gateway.Mode.DATAGRAM)
            .flatMap(each -> each.live.values().stream())
            .min(Comparator.comparingLong(Connection::dataNs));
    idlest.ifPresent(connection -> connection.end(null));
    return idlest.isPresent()
        ? null
        : "over the limit of " + MAX_CONNECTIONS + " connections at one node";
  }

  private void refuse(int to, Segment segment, String cause) {
    if (segment.kind() != Segment.Kind.RESET) {
      host.send(to, 0, segment.refusal(cause, host.nowNs()).bytes(), 0);
    }
  }
}
