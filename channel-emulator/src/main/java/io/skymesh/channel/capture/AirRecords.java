package io.skymesh.channel.capture;

import io.skymesh.channel.model.log.Transmission;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.capture.Pcap;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.scenario.NodeSpec;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Makes the records of the air view. Big-endian; a text is a length (1) and then UTF-8.
 *
 * <pre>
 * version (1) | kind (1) | flags (1) | IP packet's length (2) | flow (4) | hops (4) | air time (8)
 * radio (text) | routing (text) | sender (text) | receivers (2)
 * each receiver: id (text) | fate (text) | distance (float64) | delay (8)
 *   and in version 2: signal (float32) | SINR (float32)
 * the frame
 * </pre>
 */
final class AirRecords {
  private static final byte VERSION = 1;

  /** The frames of a radio with a link budget have this version. */
  private static final byte VERSION_WITH_SIGNALS = 2;

  private static final int SENT = 1;
  private static final int BROADCAST = 2;
  private static final int RECEIVERS_CUT = 4;
  private static final int NUMBERED = 8;
  private static final int RETRY = 16;
  private static final int GROUND_HEADER = 32;
  private static final int BARE_IP = 64;

  /** With the longest ids and frame, so many still fit in a record. */
  private static final int MAX_RECEIVERS = 1_000;

  private final RunConfig config;
  private final List<NodeSpec> nodes;
  private final ByteBuffer out = ByteBuffer.allocate(Pcap.SNAP_LENGTH);

  AirRecords(RunConfig config, List<NodeSpec> nodes) {
    this.config = config;
    this.nodes = nodes;
  }

  /** The length of the IP packet that ends a frame; 0 if none does. */
  static int packetBytes(Frame frame) {
    int length = frame.trace().packetBytes();
    int at = frame.bytes().length - length;
    return MeshAddress.isPacket(frame.bytes(), at) || Ipv6.isPacket(frame.bytes(), at) ? length : 0;
  }

  byte[] of(Transmission transmission) {
    Frame frame = transmission.frame();
    List<Transmission.Reception> receivers = transmission.receivers();
    int listed = Math.min(receivers.size(), MAX_RECEIVERS);
    int flags =
        (transmission.sent() ? SENT : 0)
            | (transmission.attempt() == HopEvent.Attempt.FIRST ? 0 : RETRY)
            | (frame.to() == Frame.BROADCAST ? BROADCAST : 0)
            | (listed < receivers.size() ? RECEIVERS_CUT : 0)
            | (frame.carriesData() && config.network().resequenceNs() > 0 ? NUMBERED : 0)
            | (frame.carriesData() && config.ground().isUsed() ? GROUND_HEADER : 0)
            | (config.network().external() && config.radios().get(frame.radio()).steering() != null
                ? BARE_IP
                : 0);
    boolean hasSignals = config.radios().get(frame.radio()).budget() != null;
    out.clear()
        .put(hasSignals ? VERSION_WITH_SIGNALS : VERSION)
        .put((byte) frame.kind().ordinal())
        .put((byte) flags)
        .putShort((short) packetBytes(frame));
    out.putInt(AppFlow.isId(frame.trace().flow()) ? -1 : frame.trace().flow())
        .putInt(frame.trace().hops())
        .putLong(transmission.endNs() - transmission.startNs());
    putText(config.radios().get(frame.radio()).name());
    putText(config.network().routing());
    putText(nodes.get(frame.from()).id());
    out.putShort((short) listed);
    for (Transmission.Reception reception : receivers.subList(0, listed)) {
      DropReason fate = reception.fate();
      putText(reception.node() == Frame.BROADCAST ? "" : nodes.get(reception.node()).id());
      putText(fate == null ? "" : fate.label());
      out.putDouble(reception.distanceM())
          .putLong(fate == null ? reception.dueNs() - transmission.startNs() : 0);
      if (hasSignals) {
        out.putFloat(reception.signalDbm()).putFloat(reception.sinrDb());
      }
    }
    out.put(frame.bytes());
    return Pcap.record(transmission.startNs(), out.array(), 0, out.position());
  }

  private void putText(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int length = Math.min(bytes.length, 0xff);
    out.put((byte) length).put(bytes, 0, length);
  }
}
