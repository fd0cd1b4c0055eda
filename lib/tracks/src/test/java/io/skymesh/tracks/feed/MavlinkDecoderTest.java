package io.skymesh.tracks.feed;

import static io.skymesh.tracks.feed.MavlinkPackets.ATTITUDE;
import static io.skymesh.tracks.feed.MavlinkPackets.GIMBAL_ATTITUDE;
import static io.skymesh.tracks.feed.MavlinkPackets.HEARTBEAT;
import static io.skymesh.tracks.feed.MavlinkPackets.HOVER;
import static io.skymesh.tracks.feed.MavlinkPackets.NOSE_UP;
import static io.skymesh.tracks.feed.MavlinkPackets.NO_FIX;
import static io.skymesh.tracks.feed.MavlinkPackets.POSITION_SIGNED;
import static io.skymesh.tracks.feed.MavlinkPackets.POSITION_V1;
import static io.skymesh.tracks.feed.MavlinkPackets.POSITION_V2;
import static io.skymesh.tracks.feed.MavlinkPackets.QUATERNION;
import static io.skymesh.tracks.feed.MavlinkPackets.ZERO_QUATERNION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MavlinkDecoderTest {
  private final Collected sink = new Collected();
  private final MavlinkDecoder decoder = new MavlinkDecoder(sink);

  private void decode(String hex) {
    decoder.decode(HexFormat.of().parseHex(hex), "one", 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {POSITION_V1, POSITION_V2, POSITION_SIGNED})
  void readsAPositionBetweenOtherPackets(String packet) {
    decode(HEARTBEAT + packet + HEARTBEAT);

    assertThat(sink.malformed).isEmpty();
    assertThat(sink.reports).hasSize(1);
    FeedReport report = sink.reports.getFirst();
    assertThat(report.id()).isEqualTo("200");
    assertThat(report.sourceNs()).isEqualTo(4_000_000 * Nanos.SECOND);
    assertThat(report.point()).isEqualTo(new GeoPoint(-35.3632621, 149.1652374, 584.09));
    assertThat(report.velocity().trackDeg()).isCloseTo(126.87, within(0.01));
    assertThat(report.velocity().speedMps()).isEqualTo(5);
    assertThat(report.velocity().climbMps()).isEqualTo(1.5);
    assertThat(report.attitude()).isEqualTo(new Attitude.Angles(350.01, Double.NaN, Double.NaN));
  }

  @Test
  void restoresTheZerosAtTheEndOfAPayloadAndSkipsAPositionWithoutAFix() {
    decode(NO_FIX + HOVER);

    assertThat(sink.malformed).isEmpty();
    assertThat(sink.reports)
        .extracting(FeedReport::point)
        .containsExactly(new GeoPoint(47.397742, 8.545594, 488));
    assertThat(sink.reports.getFirst().velocity().speedMps()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {ATTITUDE, QUATERNION})
  void readsAnAttitudeWhichTheNextPositionLeavesAlone(String packet) {
    decode(HOVER + packet + POSITION_V2);

    Attitude.Angles angles = sink.reports.get(1).attitude();
    assertThat(new double[] {angles.headingDeg(), angles.pitchDeg(), angles.rollDeg()})
        .containsExactly(new double[] {-120, 10, -30}, within(1e-4));
    assertThat(sink.reports.get(2).attitude()).isEqualTo(FeedReport.NO_ATTITUDE);
  }

  @Test
  void aTailSitterKeepsTheDirectionOfItsWings() {
    decode(HOVER + NOSE_UP);

    // With the nose straight up, heading and roll turn about one axis, in opposite directions.
    Attitude.Angles angles = sink.reports.getLast().attitude();
    assertThat(angles.pitchDeg()).isCloseTo(90, within(1e-4));
    assertThat(Math.IEEEremainder(angles.headingDeg() - angles.rollDeg(), 360))
        .isCloseTo(70, within(1e-4));
  }

  @Test
  void aQuaternionOfZerosIsNoAttitude() {
    decode(HOVER + ZERO_QUATERNION);

    assertThat(sink.reports).hasSize(1);
    assertThat(sink.malformed).containsExactly("the quaternion of an attitude is not of length 1");
  }

  @Test
  void theAttitudeOfAGimbalIsNotTheVehicles() {
    decode(HOVER + GIMBAL_ATTITUDE);

    assertThat(sink.reports).hasSize(1);
    assertThat(sink.malformed).isEmpty();
  }

  @Test
  void aSecondSenderGetsASystemIdOnlyOnceTheFirstIsSilent() {
    byte[] packet = HexFormat.of().parseHex(HOVER);
    decoder.decode(packet, "one", 0);
    decoder.decode(packet, "two", 2 * Nanos.SECOND);
    assertThat(sink.reports).hasSize(1);
    assertThat(sink.malformed).singleElement().asString().startsWith("one and two both send as");

    decoder.decode(packet, "two", 2 * Nanos.SECOND + 1);
    assertThat(sink.reports).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {POSITION_V1, POSITION_V2})
  void noPacketWithAFlippedBitOrACutEndIsBelieved(String hex) {
    for (int bit = 0; bit < hex.length() * 4; bit++) {
      byte[] packet = HexFormat.of().parseHex(hex);
      packet[bit / 8] ^= (byte) (1 << (bit % 8));
      decoder.decode(packet, "one", 0);
      decode(hex.substring(0, bit / 8 * 2));
    }
    assertThat(sink.reports).isEmpty();

    decode(hex);
    assertThat(sink.reports).hasSize(1);
  }
}
