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

/** The searches that this node has started (6.3, 6.4), and the packets that wait for them. */
final class Discoveries {
  private final Speaker speaker;
  private final RouterContext node;
  private final Parameters parameters;
  private final Owner owner;
  private final Map<Integer, Search> searches = new TreeMap<>();
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final RateLimit limit = new RateLimit();
  private int lastId;

  /** Takes the packets that stop waiting. */
  interface Owner {
    void onRoute(DataPacket packet);

    /** False if nobody would take it. */
    boolean handOver(DataPacket packet);
  }

  private record Waiting(DataPacket packet, long sinceNs) {}

  private static final class Search {
    int ttl;

    /** Requests that have gone to the whole network. */
    int floods;

    long sentNs;
  }

  Discoveries(Speaker speaker, Owner owner) {
    this.speaker = speaker;
    this.owner = owner;
    node = speaker.node;
    parameters = speaker.parameters;
    // Others may remember the numbers that this node used before a reboot.
    lastId = node.restarted() ? node.random().nextInt() : 0;
  }

  int packets() {
    return waiting.size();
  }

  void hold(DataPacket packet) {
    if (waiting.size() == node.setting("packets")) {
      DataPacket oldest = waiting.removeFirst().packet();
      if (!owner.handOver(oldest)) {
        node.drop(oldest.payload(), DropReason.BUFFER_FULL);
      }
    }
    waiting.addLast(new Waiting(packet, node.nowNs()));
    if (!searches.containsKey(packet.destination())) {
      start(packet.destination());
    }
  }

  /** Ends the searches for which there is now a route. */
  void review() {
    for (int destination : List.copyOf(searches.keySet())) {
      if (speaker.table.valid(destination) != null) {
        searches.remove(destination);
        take(destination).forEach(entry -> owner.onRoute(entry.packet()));
      }
    }
  }

  /** Asks again at once where a search has been waiting for a second or more. */
  void hurry() {
    searches.forEach(
        (destination, search) -> {
          if (search.floods > 0
              && node.nowNs() - search.sentNs >= Nanos.SECOND
              && limit.take(node.nowNs()) == 0) {
            request(destination, search);
          }
        });
  }

  private void start(int destination) {
    Search search = new Search();
    Route old = speaker.table.entry(destination);
    search.ttl =
        node.setting("expandingRing") == 0
            ? parameters.diameter()
            : old == null ? 1 : old.hops + Parameters.TTL_INCREMENT;
    searches.put(destination, search);
    attempt(destination, search);
  }

  private void attempt(int destination, Search search) {
    long delayNs =
        speaker.isSilent() ? speaker.silentUntilNs - node.nowNs() : limit.take(node.nowNs());
    if (delayNs > 0) {
      later(delayNs, destination, search, () -> attempt(destination, search));
      return;
    }
    search.ttl = Math.min(search.ttl, parameters.diameter());
    request(destination, search);
    long waitNs =
        search.ttl == parameters.diameter()
            ? parameters.netTraversalNs() << search.floods++
            : parameters.ringTraversalNs(search.ttl);
    later(waitNs, destination, search, () -> onTimeout(destination, search));
  }

  private void request(int destination, Search search) {
    Route old = speaker.table.entry(destination);
    boolean known = old != null && old.seqKnown;
    int flags =
        (known ? 0 : Message.Request.UNKNOWN_SEQ)
            | (node.setting("gratuitous") == 0 ? 0 : Message.Request.GRATUITOUS);
    search.sentNs = node.nowNs();
    speaker.send(
        RouterContext.BROADCAST,
        search.ttl,
        new Message.Request(
            flags,
            0,
            ++lastId,
            destination,
            old != null && known ? old.seq : 0,
            node.address(),
            ++speaker.seq,
            speaker.variant.request(search.floods > 0)));
  }

  private void onTimeout(int destination, Search search) {
    if (search.floods <= parameters.retries()) {
      search.ttl += Parameters.TTL_INCREMENT;
      search.ttl = search.ttl > Parameters.TTL_THRESHOLD ? parameters.diameter() : search.ttl;
      attempt(destination, search);
      return;
    }
    searches.remove(destination);
    long holdNs = speaker.variant.holdNs();
    for (Waiting entry : take(destination)) {
      if (owner.handOver(entry.packet())) {
        speaker.variant.onKept(Variant.Trouble.RETRIES);
      } else if (node.nowNs() - entry.sinceNs() < holdNs) {
        speaker.variant.onKept(Variant.Trouble.RETRIES);
        waiting.addLast(entry);
      } else {
        node.drop(entry.packet().payload(), DropReason.NO_ROUTE);
      }
    }
    if (waiting.stream().anyMatch(entry -> entry.packet().destination() == destination)) {
      start(destination);
    }
  }

  /** Runs a task unless the search is over by then. */
  private void later(long delayNs, int destination, Search search, Runnable task) {
    node.schedule(
        delayNs,
        () -> {
          if (search.equals(searches.get(destination))) {
            task.run();
          }
        });
  }

  private List<Waiting> take(int destination) {
    List<Waiting> taken =
        waiting.stream().filter(entry -> entry.packet().destination() == destination).toList();
    waiting.removeIf(entry -> entry.packet().destination() == destination);
    return taken;
  }
}
