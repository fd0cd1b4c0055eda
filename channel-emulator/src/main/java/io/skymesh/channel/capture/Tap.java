package io.skymesh.channel.capture;

import io.skymesh.channel.model.log.Transmission;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.PacketIdSet;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.capture.CaptureSpec;
import io.skymesh.core.capture.Pcap;
import io.skymesh.core.capture.View;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.scenario.NodeSpec;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Chooses the transmissions of one capture, and emits their records. */
public final class Tap implements Consumer<Transmission> {
  private final CaptureSpec spec;
  private final long durationNs;
  private final AirRecords airRecords;
  private final Consumer<byte[]> records;

  /** The packets that have been recorded. It is null unless a packet can have several copies. */
  private final @Nullable PacketIdSet recorded;

  /** The recorded packets that may show again, because they or their frames are sent once more. */
  private final RecentPackets mayRepeat = new RecentPackets();

  /** The recorded broadcast and multicast packets, of which further copies may follow. */
  private final RecentPackets flooded = new RecentPackets();

  public Tap(CaptureSpec spec, RunConfig config, List<NodeSpec> nodes, Consumer<byte[]> records) {
    this.spec = spec;
    this.durationNs = config.durationNs();
    this.airRecords = new AirRecords(config, nodes);
    this.records = records;
    recorded = config.network().needs().packetCopies() ? new PacketIdSet() : null;
  }

  @Override
  public void accept(Transmission transmission) {
    if (!concerns(transmission)) {
      return;
    }
    if (spec.view() == View.AIR) {
      records.accept(airRecords.of(transmission));
    } else if (AirRecords.packetBytes(transmission.frame()) > 0) {
      acceptPacket(transmission);
    }
  }

  private boolean concerns(Transmission transmission) {
    List<Integer> ends = spec.ends();
    boolean fromEnd = ends.contains(transmission.frame().from());
    boolean toEnd =
        transmission.receivers().stream().anyMatch(reception -> ends.contains(reception.node()));
    return switch (ends.size()) {
      case 0 -> true;
      case 1 -> fromEnd || toEnd;
      default -> fromEnd && toEnd;
    };
  }

  /** A packet shows once and not on every hop, where it would look like a retransmission. */
  private void acceptPacket(Transmission transmission) {
    Frame frame = transmission.frame();
    int length = AirRecords.packetBytes(frame);
    int offset = frame.bytes().length - length;

    List<Integer> ends = spec.ends();
    boolean first = transmission.attempt() == HopEvent.Attempt.FIRST;
    if (ends.size() == 2) {
      if (transmission.sent() && first) {
        records.accept(Pcap.record(transmission.startNs(), frame.bytes(), offset, length));
      }
    } else if (ends.isEmpty() || ends.getFirst() == frame.from()) {
      if (frame.trace().hops() == 0 && first && isFirstDeparture(transmission)) {
        records.accept(Pcap.record(frame.trace().sentNs(), frame.bytes(), offset, length));
      }
    } else if (transmission.attempt() != HopEvent.Attempt.DUPLICATE) {
      for (Transmission.Reception reception : transmission.receivers()) {
        if (reception.node() == ends.getFirst()
            && reception.fate() == null
            && reception.dueNs() < durationNs
            && isFor(reception.node(), frame, offset)
            && isFirstArrival(transmission)) {
          records.accept(Pcap.record(reception.dueNs(), frame.bytes(), offset, length));
        }
      }
    }
  }

  /**
   * A packet whose first attempt fails can show at its source again: when the MAC drops it, or when
   * the router gets it back and sends it anew.
   */
  private boolean isFirstDeparture(Transmission transmission) {
    Frame frame = transmission.frame();
    if (frame.carriesGroupPacket()) {
      return flooded.add(frame);
    }
    if (recorded != null) {
      return recorded.add(PacketId.of(frame.trace()));
    }
    boolean first = !mayRepeat.contains(frame);
    if (transmission.receivers().stream().allMatch(reception -> reception.fate() != null)) {
      mayRepeat.add(frame);
    }
    return first;
  }

  /** On a long link, a retry can start before the attempt ahead of it has arrived. */
  private boolean isFirstArrival(Transmission transmission) {
    Frame frame = transmission.frame();
    if (frame.carriesGroupPacket()) {
      return flooded.add(frame);
    }
    if (recorded != null) {
      return recorded.add(PacketId.of(frame.trace()));
    }
    boolean repeated =
        transmission.attempt() == HopEvent.Attempt.RETRY && mayRepeat.contains(frame);
    mayRepeat.add(frame);
    return !repeated;
  }

  /** Only applications send IPv6, and their flow names the node that has the address. */
  private static boolean isFor(int node, Frame frame, int offset) {
    if (frame.carriesGroupPacket()) {
      return frame.trace().flow() != node;
    }
    return MeshAddress.isPacket(frame.bytes(), offset)
        ? MeshAddress.isFor(node, frame.bytes(), offset)
        : AppFlow.ofId(frame.trace().flow()).to() == node;
  }
}
