package io.skymesh.channel.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.DropCounts;
import io.skymesh.core.geo.Fix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts what happens to frames, and tells the taps, if there are any. */
final class AirLog {
  final List<Consumer<Transmission>> taps = new ArrayList<>();

  private final Fleet fleet;
  private final DropCounts dropped = new DropCounts();
  private long dataFrames;
  private long controlFrames;
  private long unsentFrames;
  private long dataBytes;
  private long controlBytes;
  private @Nullable Transmission current;

  AirLog(Fleet fleet) {
    this.fleet = fleet;
  }

  /** A frame goes on the air. Its receptions follow, and then {@link #end}. */
  void begin(Frame frame, long startNs, long endNs) {
    if (startNs < 0) {
      return;
    }
    if (frame.carriesData()) {
      dataFrames++;
      dataBytes += frame.bytes().length;
    } else {
      controlFrames++;
      controlBytes += frame.bytes().length;
    }
    open(frame, true, startNs, endNs);
  }

  void arrives(int receiver, double distanceM, long dueNs) {
    if (current != null) {
      // A node that leaves while the frame is on its way counts that drop itself.
      DropReason fate = fleet.trajectory(receiver).presentAt(dueNs) ? null : DropReason.NODE_DOWN;
      current.receivers().add(new Transmission.Reception(receiver, distanceM, dueNs, fate));
    }
  }

  void lost(Frame frame, int receiver, double distanceM, DropReason reason) {
    if (frame.carriesData()) {
      dropped.add(reason);
    }
    if (current != null) {
      current.receivers().add(new Transmission.Reception(receiver, distanceM, 0, reason));
    }
  }

  /** A packet has reached a node whose daemon is down. */
  void unheard() {
    dropped.add(DropReason.NODE_DOWN);
  }

  void end() {
    Transmission done = current;
    current = null;
    if (done != null) {
      taps.forEach(tap -> tap.accept(done));
    }
  }

  /** A frame is dropped before it gets on the air. */
  void unsent(Frame frame, long atNs, DropReason reason) {
    if (atNs >= 0) {
      unsentFrames++;
      open(frame, false, atNs, atNs);
    }
    Fix from = current == null ? null : fleet.fixAt(frame.from(), atNs);
    Fix to =
        current == null || frame.to() == Frame.BROADCAST ? null : fleet.fixAt(frame.to(), atNs);
    lost(frame, frame.to(), from == null || to == null ? Double.NaN : from.distanceM(to), reason);
    end();
  }

  ChannelTally.Frames frames() {
    return new ChannelTally.Frames(
        dataFrames, controlFrames, dataBytes, controlBytes, unsentFrames);
  }

  Map<DropReason, Long> dropped() {
    return dropped.snapshot();
  }

  private void open(Frame frame, boolean sent, long startNs, long endNs) {
    if (!taps.isEmpty()) {
      current = new Transmission(frame, sent, startNs, endNs, new ArrayList<>());
    }
  }
}
