package io.skymesh.protocols.aerotp;

import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.scenario.Gateway;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/** One end of a gateway, with its connections, their pacer and its counters. */
final class GatewayEndpoint {
  /** Ended connections are remembered, to repeat their last answer and to refuse old duplicates. */
  private static final int MAX_ENDED = 4_096;

  final TransportHost host;
  final Gateway gateway;
  final BufferBudget.Pool pool;
  final Pacer pacer;
  final boolean opens;
  final Map<Integer, Connection> live = new LinkedHashMap<>();
  boolean closedToNew;
  long taken;
  long gaps;

  /** An opening segment from before this time may be of a connection that has been forgotten. */
  long forgottenNs = Long.MIN_VALUE;

  private final SequencedMap<Integer, Ended> ended = new LinkedHashMap<>();
  private long opened;
  private long closed;
  private long failed;
  private long written;
  private long firstNs;
  private long lastNs;
  private long endedNs;
  private @Nullable String lastFailure;

  private record Ended(Connection connection, long atNs) {}

  GatewayEndpoint(TransportHost host, Gateway gateway, BufferBudget.Pool pool) {
    this.host = host;
    this.gateway = gateway;
    this.pool = pool;
    pacer = new Pacer(host, gateway);
    opens = gateway.from() == host.address();
  }

  Connection add(int id, int incarnation) {
    Connection connection = new Connection(this, id, incarnation);
    live.put(id, connection);
    opened++;
    return connection;
  }

  @Nullable Connection find(int id) {
    Ended old = ended.get(id);
    return old == null ? live.get(id) : old.connection();
  }

  void onWritten(int bytes) {
    lastNs = host.nowNs();
    firstNs = written == 0 ? lastNs : firstNs;
    written += bytes;
  }

  void onStreamEnded() {
    endedNs = host.nowNs();
  }

  void onEnded(int id, @Nullable String failure) {
    Connection connection = live.remove(id);
    if (connection != null && gateway.mode() != Gateway.Mode.DATAGRAM) {
      ended.put(id, new Ended(connection, host.nowNs()));
    }
    if (ended.size() > MAX_ENDED) {
      forgottenNs = ended.pollFirstEntry().getValue().atNs();
    }
    if (failure == null) {
      closed++;
    } else {
      failed++;
      lastFailure = failure;
      host.onFailure(gateway, failure);
    }
  }

  GatewayStats stats() {
    return new GatewayStats(
        gateway.id(),
        opens,
        opened,
        closed,
        failed,
        taken,
        written,
        gaps,
        firstNs,
        lastNs,
        endedNs,
        lastFailure);
  }
}
