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
  private final BufferBudget.Pool pool = new BufferBudget.Pool();
  private final Map<Integer, GatewayEndpoint> endpoints = new TreeMap<>();

  public AeroTp(TransportHost host) {
    this.host = host;
  }

  public void add(Gateway gateway) {
    endpoints.putIfAbsent(gateway.id(), new GatewayEndpoint(host, gateway, pool));
  }

  /** Resets a gateway's connections, and refuses more. Its counts stay. */
  public void remove(int gateway) {
    GatewayEndpoint endpoint = endpoints.get(gateway);
    if (endpoint != null) {
      endpoint.closedToNew = true;
      List.copyOf(endpoint.live.values())
          .forEach(connection -> connection.abort("the gateway has been closed"));
    }
  }

  /** Ends all connections without telling their peers. */
  public void onNodeDown() {
    endpoints
        .values()
        .forEach(
            endpoint ->
                List.copyOf(endpoint.live.values())
                    .forEach(connection -> connection.end("a gateway's node is down")));
  }

  /** Opens a connection, which may have failed by the time that this returns. */
  public Connection open(int gateway, Application application) {
    GatewayEndpoint endpoint = Objects.requireNonNull(endpoints.get(gateway));
    String refusal = makeRoom(endpoint);
    int id = host.random().nextInt();
    while (endpoint.find(id) != null) {
      id = host.random().nextInt();
    }
    Connection connection = endpoint.add(id, 0);
    connection.start(application);
    if (refusal != null) {
      connection.end(refusal);
    }
    return connection;
  }

  public void onSegment(int from, Segment segment) {
    GatewayEndpoint endpoint = endpoints.get(segment.gateway());
    if (endpoint == null
        || endpoint.gateway.peerOf(host.address()) != from
        || endpoint.opens == segment.has(Segment.FROM_OPENER)) {
      refuse(from, segment, "the far node has no such gateway");
      return;
    }
    Connection known = endpoint.find(segment.connection());
    if (known != null) {
      known.onSegment(segment);
    } else if (segment.kind() != Segment.Kind.RESET) {
      accept(from, endpoint, segment);
    }
  }

  public List<GatewayStats> stats() {
    return endpoints.values().stream().map(GatewayEndpoint::stats).toList();
  }

  /** Any segment that the opener sends before it has an answer opens the connection. */
  private void accept(int from, GatewayEndpoint endpoint, Segment segment) {
    boolean opening =
        endpoint.gateway.mode() == Gateway.Mode.DATAGRAM
            || (segment.incarnation() == 0
                && Segment.timeNs(segment.timeUs(), host.nowNs()) > endpoint.forgottenNs);
    String refusal =
        opening && !endpoint.opens ? makeRoom(endpoint) : "the far gateway has lost the connection";
    if (refusal != null) {
      refuse(from, segment, refusal);
      return;
    }
    Connection connection = endpoint.add(segment.connection(), host.random().nextInt() | 1);
    connection.start(host.accept(endpoint.gateway, connection));
    connection.onSegment(segment);
  }

  /**
   * Makes room for one more connection. Returns the cause if that is impossible, and otherwise
   * null.
   */
  private @Nullable String makeRoom(GatewayEndpoint endpoint) {
    if (endpoint.closedToNew) {
      return "the gateway has been closed";
    }
    if (endpoints.values().stream().mapToInt(each -> each.live.size()).sum() < MAX_CONNECTIONS) {
      return null;
    }
    // A datagram client loses only its return path when it is forgotten, so the idlest one makes
    // room.
    Optional<Connection> idlest =
        endpoints.values().stream()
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
