package io.skymesh.protocols.aodv;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.DataPacket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Runs the route discoveries that this node originates (sections 6.3 and 6.4), and buffers the
 * packets that wait for them.
 */
final class RouteDiscovery {
  private final AodvContext context;
  private final RouterContext node;
  private final AodvOptions options;
  private final Listener listener;
  private final Map<Integer, Search> searches = new TreeMap<>();
  private final Deque<BufferedPacket> buffer = new ArrayDeque<>();
  private final RateLimit limit = new RateLimit();
  private int lastId;

  /** Receives the packets that leave the buffer. */
  interface Listener {
    void onRoute(DataPacket packet);

    /** Passes a packet without a route to a neighbour, and returns false if none is suitable. */
    boolean handOver(DataPacket packet);
  }

  private record BufferedPacket(DataPacket packet, long sinceNs) {}

  private static final class Search {
    int ttl;

    /** How many requests have been flooded through the whole network. */
    int floods;

    long sentNs;
  }

  RouteDiscovery(AodvContext context, Listener listener) {
    this.context = context;
    this.listener = listener;
    node = context.node;
    options = context.options;
    // Other nodes may still remember the request ids that this node used before its reboot.
    lastId = node.restarted() ? node.random().nextInt() : 0;
  }

  int packets() {
    return buffer.size();
  }

  void hold(DataPacket packet) {
    if (buffer.size() == options.bufferPackets()) {
      DataPacket oldest = buffer.removeFirst().packet();
      if (!listener.handOver(oldest)) {
        node.drop(oldest.payload(), DropReason.BUFFER_FULL);
      }
    }
    buffer.addLast(new BufferedPacket(packet, node.nowNs()));
    if (!searches.containsKey(packet.destination())) {
      start(packet.destination());
    }
  }

  /** Ends each search whose destination has a route, and releases the packets that wait for it. */
  void releaseRoutedPackets() {
    for (int destination : List.copyOf(searches.keySet())) {
      if (context.table.valid(destination) != null) {
        searches.remove(destination);
        removePacketsFor(destination).forEach(entry -> listener.onRoute(entry.packet()));
      }
    }
  }

  /** Repeats at once each network-wide request that has been unanswered for a second or more. */
  void retryStalledSearches() {
    searches.forEach(
        (destination, search) -> {
          if (search.floods > 0
              && node.nowNs() - search.sentNs >= Nanos.SECOND
              && limit.acquire(node.nowNs()) == 0) {
            request(destination, search);
          }
        });
  }

  private void start(int destination) {
    Search search = new Search();
    Route old = context.table.entry(destination);
    int firstRing = old == null ? 1 : old.hops + AodvOptions.TTL_INCREMENT;
    search.ttl = options.expandingRing() ? firstRing : options.diameter();
    searches.put(destination, search);
    attempt(destination, search);
  }

  private void attempt(int destination, Search search) {
    long delayNs =
        context.isInRebootWait()
            ? context.rebootWaitUntilNs - node.nowNs()
            : limit.acquire(node.nowNs());
    if (delayNs > 0) {
      scheduleIfOngoing(delayNs, destination, search, () -> attempt(destination, search));
      return;
    }
    search.ttl = Math.min(search.ttl, options.diameter());
    request(destination, search);
    long waitNs =
        search.ttl == options.diameter()
            ? options.netTraversalNs() << search.floods++
            : options.ringTraversalNs(search.ttl);
    scheduleIfOngoing(waitNs, destination, search, () -> onTimeout(destination, search));
  }

  private void request(int destination, Search search) {
    Route old = context.table.entry(destination);
    boolean known = old != null && old.seqKnown;
    int flags =
        (known ? 0 : Message.Request.UNKNOWN_SEQ)
            | (options.gratuitous() ? Message.Request.GRATUITOUS : 0);
    search.sentNs = node.nowNs();
    context.send(
        RouterContext.BROADCAST,
        search.ttl,
        new Message.Request(
            flags,
            0,
            ++lastId,
            destination,
            old != null && known ? old.seq : 0,
            node.address(),
            ++context.seq,
            context.hooks.requestExtensions(search.floods > 0)));
  }

  private void onTimeout(int destination, Search search) {
    if (search.floods <= options.retries()) {
      search.ttl += AodvOptions.TTL_INCREMENT;
      search.ttl = search.ttl > AodvOptions.TTL_THRESHOLD ? options.diameter() : search.ttl;
      attempt(destination, search);
      return;
    }
    searches.remove(destination);
    long holdNs = context.hooks.holdNs();
    for (BufferedPacket entry : removePacketsFor(destination)) {
      if (listener.handOver(entry.packet())) {
        context.hooks.onBuffered(AodvHooks.RouteFailure.RETRIES);
      } else if (node.nowNs() - entry.sinceNs() < holdNs) {
        context.hooks.onBuffered(AodvHooks.RouteFailure.RETRIES);
        buffer.addLast(entry);
      } else {
        node.drop(entry.packet().payload(), DropReason.NO_ROUTE);
      }
    }
    if (buffer.stream().anyMatch(entry -> entry.packet().destination() == destination)) {
      start(destination);
    }
  }

  /** Runs a task after a delay, unless the search has ended by then. */
  private void scheduleIfOngoing(long delayNs, int destination, Search search, Runnable task) {
    node.schedule(
        delayNs,
        () -> {
          if (search.equals(searches.get(destination))) {
            task.run();
          }
        });
  }

  private List<BufferedPacket> removePacketsFor(int destination) {
    List<BufferedPacket> taken =
        buffer.stream().filter(entry -> entry.packet().destination() == destination).toList();
    buffer.removeIf(entry -> entry.packet().destination() == destination);
    return taken;
  }
}
