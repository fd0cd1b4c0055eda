package io.skymesh.tracks.feed;

import io.dronefleet.mavlink.protocol.MavlinkPacket;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Decodes datagrams of MAVLink 1 and 2. It reads GLOBAL_POSITION_INT, ATTITUDE and
 * ATTITUDE_QUATERNION as MAVLink's common.xml defines them, and skips all other messages. An
 * aircraft's id is its system id. Signatures are not checked.
 */
public final class MavlinkDecoder {
  private static final int MAGIC_V1 = 0xfe;
  private static final int MAGIC_V2 = 0xfd;
  private static final int ATTITUDE = 30;
  private static final int ATTITUDE_QUATERNION = 31;
  private static final int GLOBAL_POSITION_INT = 33;

  /** What each message's definition adds to its checksum. */
  private static final Map<Integer, Integer> CRC_EXTRA =
      Map.of(ATTITUDE, 39, ATTITUDE_QUATERNION, 246, GLOBAL_POSITION_INT, 104);

  private static final int V1_OVERHEAD_BYTES = 8;
  private static final int V2_OVERHEAD_BYTES = 12;
  private static final int SIGNATURE_BYTES = 13;

  /** No field that is read lies beyond this. MAVLink 2 leaves out the zeros at a payload's end. */
  private static final int PAYLOAD_BYTES = 28;

  private static final int NO_HEADING = 0xffff;
  private static final double MAX_NORM_ERROR = 0.1;

  /** Another sender can take a system id over once its sender has been silent for this long. */
  private static final long TAKEOVER_NS = 2 * Nanos.SECOND;

  private final FeedSink sink;
  private final Map<Integer, Vehicle> vehicles = new HashMap<>();

  /**
   * Where a system's positions come from. A gimbal sends its own attitude, as another component.
   */
  private static final class Vehicle {
    String sender = "";
    int component;
    long heardNs;
    long attitudeNs = Long.MIN_VALUE / 2;
  }

  public MavlinkDecoder(FeedSink sink) {
    this.sink = sink;
  }

  /** Decodes a datagram, which has whole packets. The sender is its address in any notation. */
  public void decode(byte[] datagram, String sender, long nowNs) {
    int at = 0;
    while (at < datagram.length) {
      int length = packetBytes(datagram, at);
      if (length == 0) {
        sink.onMalformed("a datagram has bytes that are not a whole packet of MAVLink");
        return;
      }
      byte[] bytes = Arrays.copyOfRange(datagram, at, at + length);
      MavlinkPacket packet =
          (bytes[0] & 0xff) == MAGIC_V1
              ? MavlinkPacket.fromV1Bytes(bytes)
              : MavlinkPacket.fromV2Bytes(bytes);
      if (CRC_EXTRA.containsKey(packet.getMessageId())) {
        sink.attempt(() -> decode(packet, sender, nowNs));
      }
      at += length;
    }
  }

  /** The length of the packet at an offset, or 0 if no whole one starts there. */
  private static int packetBytes(byte[] datagram, int at) {
    int left = datagram.length - at;
    int magic = datagram[at] & 0xff;
    if (left < V1_OVERHEAD_BYTES || (magic != MAGIC_V1 && magic != MAGIC_V2)) {
      return 0;
    }
    int overhead =
        magic == MAGIC_V1
            ? V1_OVERHEAD_BYTES
            : V2_OVERHEAD_BYTES + (datagram[at + 2] & 1) * SIGNATURE_BYTES;
    int length = overhead + (datagram[at + 1] & 0xff);
    return length <= left ? length : 0;
  }

  private void decode(MavlinkPacket packet, String sender, long nowNs) {
    if (!packet.validateCrc(CRC_EXTRA.getOrDefault(packet.getMessageId(), 0))) {
      throw new BrokenRowException("a packet of MAVLink has a wrong checksum");
    }
    ByteBuffer in =
        ByteBuffer.wrap(Arrays.copyOf(packet.getPayload(), PAYLOAD_BYTES))
            .order(ByteOrder.LITTLE_ENDIAN);
    Vehicle vehicle = vehicles.computeIfAbsent(packet.getSystemId(), _ -> new Vehicle());
    String id = Integer.toString(packet.getSystemId());
    long bootNs = Integer.toUnsignedLong(in.getInt()) * Nanos.MILLISECOND;
    boolean isOwn = vehicle.sender.equals(sender) && vehicle.component == packet.getComponentId();
    if (packet.getMessageId() != GLOBAL_POSITION_INT) {
      if (isOwn) {
        vehicle.attitudeNs = nowNs;
        sink.onReport(
            new FeedReport(
                id,
                "",
                bootNs,
                0,
                null,
                FeedReport.Velocity.UNKNOWN,
                attitude(packet.getMessageId(), in)));
      }
    } else if (isOwn || vehicle.sender.isEmpty() || nowNs - vehicle.heardNs > TAKEOVER_NS) {
      vehicle.sender = sender;
      vehicle.component = packet.getComponentId();
      vehicle.heardNs = nowNs;
      reportPosition(id, bootNs, in, nowNs - vehicle.attitudeNs < TAKEOVER_NS);
    } else if (!vehicle.sender.equals(sender)) {
      throw new BrokenRowException(
          Text.format(
              "%s and %s both send as system %s; give each vehicle a system id of its own",
              vehicle.sender, sender, id));
    }
  }

  private void reportPosition(String id, long bootNs, ByteBuffer in, boolean hasAttitude) {
    GeoPoint point = new GeoPoint(in.getInt() / 1e7, in.getInt() / 1e7, in.getInt() / 1e3);
    // An autopilot sends zeros until it knows where it is.
    if (point.latDeg() == 0 && point.lonDeg() == 0) {
      return;
    }
    in.position(in.position() + Integer.BYTES);
    double northMps = in.getShort() / 100.0;
    double eastMps = in.getShort() / 100.0;
    double climbMps = -in.getShort() / 100.0;
    int heading = in.getChar();
    sink.onReport(
        new FeedReport(
            id,
            "",
            bootNs,
            0,
            point,
            new FeedReport.Velocity(
                Math.toDegrees(Math.atan2(eastMps, northMps)),
                Math.hypot(northMps, eastMps),
                climbMps),
            hasAttitude || heading == NO_HEADING
                ? FeedReport.NO_ATTITUDE
                : new Attitude.Angles(heading / 100.0, Double.NaN, Double.NaN)));
  }

  private static Attitude.Angles attitude(int message, ByteBuffer in) {
    if (message == ATTITUDE) {
      double rollRad = in.getFloat();
      double pitchRad = in.getFloat();
      return new Attitude.Angles(
          Math.toDegrees(in.getFloat()), Math.toDegrees(pitchRad), Math.toDegrees(rollRad));
    }
    double w = in.getFloat();
    double x = in.getFloat();
    double y = in.getFloat();
    double z = in.getFloat();
    if (!(Math.abs(w * w + x * x + y * y + z * z - 1) < MAX_NORM_ERROR)) {
      throw new BrokenRowException("the quaternion of an attitude is not of length 1");
    }
    // Unlike the usual formulas, half sums and differences also hold with the nose straight up.
    double halfSumDeg = Math.toDegrees(Math.atan2(z + x, w - y));
    double halfDifferenceDeg = Math.toDegrees(Math.atan2(z - x, w + y));
    return new Attitude.Angles(
        Math.IEEEremainder(halfSumDeg + halfDifferenceDeg, 360),
        2 * Math.toDegrees(Math.atan2(Math.hypot(w + y, z - x), Math.hypot(w - y, z + x))) - 90,
        Math.IEEEremainder(halfSumDeg - halfDifferenceDeg, 360));
  }
}
