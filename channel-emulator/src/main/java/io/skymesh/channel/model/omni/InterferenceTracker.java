package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.log.Transmission;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Reach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The signals of a contended radio, as each node meets them after their flight. Two that overlap at
 * a node, by however little and however strong, are both lost there; so is one that overlaps its
 * own sending.
 */
final class InterferenceTracker {
  private final ChannelContext context;
  private final OmniPaths paths;
  private final Sense sense;
  private final long[] busyUntilNs;

  /** By node: the last signal that began in silence. */
  private final @Nullable Arrival[] clean;

  /** A node's carrier sense. */
  @FunctionalInterface
  interface Sense {
    /** A signal, which may be the node's own, begins there. */
    void onSignal(int node, Burst burst, long startNs, long endNs);
  }

  /** One transmission. */
  abstract static class Burst {
    final Frame frame;
    final long startNs;
    final long endNs;
    private final List<Arrival> addressed = new ArrayList<>();
    private int unsettled;

    Burst(Frame frame, long startNs, long endNs) {
      this.frame = frame;
      this.startNs = startNs;
      this.endNs = endNs;
    }

    /** Null for an acknowledgement, which is in no count or capture, and which nobody overhears. */
    abstract Transmission.@Nullable Attempt attempt();

    /** It has arrived whole at a node that it is for. */
    abstract void onHeard(int node, float signalDbm, long timeNs);

    /** It has not reached its addressee. A broadcast has none. */
    abstract void onMissed(DropReason reason);
  }

  private static final class Arrival {
    final int node;
    final double distanceM;
    final long endNs;
    @Nullable DropReason fate;

    Arrival(int node, OmniPaths.Path path, Burst burst) {
      this.node = node;
      distanceM = path.distanceM();
      fate = path.obstacle();
      endNs = burst.endNs + (path.reaches() ? Reach.flightNs(distanceM) : 0);
    }

    void collide() {
      fate = fate == null ? DropReason.COLLISION : fate;
    }
  }

  InterferenceTracker(ChannelContext context, OmniPaths paths, Sense sense) {
    this.context = context;
    this.paths = paths;
    this.sense = sense;
    busyUntilNs = new long[context.fleet.size()];
    Arrays.fill(busyUntilNs, Long.MIN_VALUE);
    clean = new Arrival[context.fleet.size()];
  }

  /** Puts a burst on the air, from a task at its start. */
  void send(Burst burst) {
    Frame frame = burst.frame;
    occupy(frame.from(), burst, burst.startNs, burst.endNs);
    paths.forEachCandidate(
        frame.from(),
        burst.startNs,
        node -> {
          if (node != frame.to()) {
            radiate(burst, node);
          }
        });
    if (frame.to() != Frame.BROADCAST) {
      radiate(burst, frame.to());
    } else if (burst.addressed.isEmpty()) {
      log(burst);
    }
  }

  private void radiate(Burst burst, int node) {
    Frame frame = burst.frame;
    OmniPaths.Path path = paths.between(frame.from(), node, burst.startNs);
    if (node != frame.to() && !path.inReach()) {
      return;
    }
    Arrival arrival = new Arrival(node, path, burst);
    if (path.reaches()) {
      context.eventQueue.at(
          arrival.endNs - (burst.endNs - burst.startNs),
          timeNs -> {
            if (occupy(node, burst, timeNs, arrival.endNs)) {
              clean[node] = arrival;
            } else {
              arrival.collide();
            }
          });
    }
    if (node == frame.to() || frame.to() == Frame.BROADCAST) {
      burst.addressed.add(arrival);
      burst.unsettled++;
      context.eventQueue.at(arrival.endNs, _ -> receive(burst, arrival));
    } else if (paths.radio.omni().overhear() && burst.attempt() != null) {
      context.eventQueue.at(arrival.endNs, _ -> overhear(burst, arrival));
    }
  }

  /** Notes a signal at a node, and says whether it began in silence. */
  private boolean occupy(int node, Burst burst, long startNs, long endNs) {
    boolean silent = startNs >= busyUntilNs[node];
    Arrival before = clean[node];
    if (before != null && before.endNs > startNs) {
      before.collide();
    }
    busyUntilNs[node] = Math.max(busyUntilNs[node], endNs);
    sense.onSignal(node, burst, startNs, endNs);
    return silent;
  }

  private void receive(Burst burst, Arrival arrival) {
    float signalDbm = decode(burst, arrival);
    if (--burst.unsettled == 0) {
      log(burst);
    }
    if (arrival.fate == null) {
      burst.onHeard(arrival.node, signalDbm, arrival.endNs);
    } else if (burst.frame.to() == arrival.node) {
      burst.onMissed(arrival.fate);
    }
  }

  private void overhear(Burst burst, Arrival arrival) {
    float signalDbm = decode(burst, arrival);
    if (arrival.fate == null) {
      context.send(
          arrival.node,
          new AirMessage.Receive(
              arrival.endNs,
              paths.errorModel.asHeard(
                  burst.frame.overheard(), arrival.node, signalDbm, burst.endNs),
              signalDbm));
    }
  }

  /** Settles an arrival's fate, and gives its strength. */
  private float decode(Burst burst, Arrival arrival) {
    Frame frame = burst.frame;
    float signalDbm = paths.signalDbm(frame.from(), frame.kind(), arrival.distanceM);
    if (arrival.fate == null) {
      arrival.fate =
          paths.isPresent(arrival.node, arrival.endNs)
              ? paths.errorModel.damage(
                  frame.from(),
                  arrival.node,
                  frame.bytes().length,
                  signalDbm,
                  burst.startNs,
                  burst.endNs)
              : DropReason.NODE_DOWN;
    }
    return signalDbm;
  }

  /** A frame is counted and captured once its fate is known at all the nodes that it is for. */
  private void log(Burst burst) {
    Transmission.Attempt attempt = burst.attempt();
    if (attempt == null) {
      return;
    }
    context.log.begin(burst.frame, attempt, burst.startNs, burst.endNs);
    for (Arrival arrival : burst.addressed) {
      if (arrival.fate == null) {
        context.log.arrives(arrival.node, arrival.distanceM, arrival.endNs);
      } else {
        context.log.missed(arrival.node, arrival.distanceM, arrival.fate);
      }
      if (arrival.fate == DropReason.COLLISION) {
        context.log.collided(burst.startNs);
      }
    }
    context.log.end();
  }
}
