package io.skymesh.channel.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.geo.FieldOfRegard;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectionalTest {
  private static final double INSTANT_SLEW = Double.POSITIVE_INFINITY;
  private static final GeoPoint CENTRE = new GeoPoint(0, 0, 10_000);
  private static final GeoPoint EAST = new GeoPoint(0, 1, 10_000);
  private static final GeoPoint WEST = new GeoPoint(0, -1, 10_000);

  private static ChannelFixture channel(
      double slewDegPerS, long acquisitionNs, FieldOfRegard field) {
    return new ChannelFixture(
        new RadioSpec(
            "r",
            new Reach(200_000, 1),
            1e6,
            0,
            100,
            new RadioSpec.Steering(1, slewDegPerS, acquisitionNs, field)));
  }

  private static void pointAtEachOther(ChannelFixture channel, int a, int b) {
    channel.point(a, b);
    channel.point(b, a);
  }

  private static long lockedAtNs(ChannelFixture channel, int node, int peer) {
    return channel.messagesTo(node, AirMessage.Links.class).stream()
        .filter(links -> Arrays.equals(links.peers(), new int[] {peer}))
        .findFirst()
        .orElseThrow()
        .dueNs();
  }

  @Test
  void aTerminalThatIsNotPointedBackAtCarriesNothing() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    int a = channel.add("a", CENTRE);
    int b = channel.add("b", EAST);
    int c = channel.add("c", WEST);
    pointAtEachOther(channel, a, c);
    channel.point(b, a);
    channel.send(b, a, 100);
    channel.send(b, Frame.BROADCAST, 100);
    channel.send(a, b, 100);
    channel.send(a, c, 100);
    channel.runTo(Nanos.SECOND);
    assertThat(Stream.of(a, b, c).map(node -> channel.arrivalsNs(node).size()))
        .containsExactly(0, 0, 1);
    assertThat(
            Stream.of(a, b).map(node -> channel.messagesTo(node, AirMessage.Returned.class).size()))
        .containsExactly(1, 1);

    Explanation.Radio why = channel.why(a, b);
    assertThat(why.up()).isFalse();
    assertThat(why.reason()).isEqualTo("one-way: b points at a, which does not point back");
    assertThat(why.terminals())
        .extracting(aim -> aim.node() + ">" + aim.target() + " " + aim.state())
        .containsExactly("a>c locked", "b>a one-way");
    // Both face north and look west, half of the 1 degree between them below the level.
    assertThat(why.terminals())
        .allSatisfy(
            aim -> {
              assertThat(aim.look().azimuthDeg()).isCloseTo(270, within(1e-6));
              assertThat(aim.look().elevationDeg()).isCloseTo(-0.5, within(1e-6));
            });
  }

  @Test
  void locksAfterTheSlowerSlewAndThenAcquisition() {
    ChannelFixture channel = channel(30, 2 * Nanos.SECOND, null);
    int a = channel.add("a", CENTRE);
    int b = channel.add("b", EAST);
    int c = channel.add("c", WEST);
    // From the nose, which is north, to the east or west is 90 degrees: 3 s.
    pointAtEachOther(channel, a, b);
    channel.runTo(Nanos.SECOND);
    assertThat(channel.why(a, b).reason()).isEqualTo("slewing: locks in 4.000 s");
    assertThat(channel.why(a, b).terminals().getFirst().look().azimuthDeg())
        .isCloseTo(30, within(0.01));
    channel.runTo(5 * Nanos.SECOND - 1);
    channel.send(a, b, 100);
    assertThat(channel.why(a, b).reason()).startsWith("acquiring");
    channel.runTo(5 * Nanos.SECOND);
    channel.send(a, b, 100);
    channel.runTo(10 * Nanos.SECOND);
    assertThat(channel.messagesTo(a, AirMessage.Returned.class)).hasSize(1);
    assertThat(channel.arrivalsNs(b)).hasSize(1);
    // From east to west is 179 degrees, as both lie half a degree below the level.
    pointAtEachOther(channel, a, c);
    channel.runTo(20 * Nanos.SECOND);
    assertThat(lockedAtNs(channel, c, a) / 1e9).isCloseTo(10 + 179 / 30.0 + 2, within(1e-6));
  }

  @Test
  void aCommandTakesEffectAtItsTimeAndALateOneIsCounted() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    channel.add("a", CENTRE);
    channel.add("b", EAST);
    channel.runTo(Nanos.SECOND);
    channel
        .machine()
        .onUplink(0, new AirMessage.Point(3 * Nanos.SECOND, 0, new int[] {1}, 0), Nanos.SECOND);
    channel.machine().onUplink(1, new AirMessage.Point(0, 0, new int[] {0}, 0), Nanos.SECOND);
    channel.runTo(4 * Nanos.SECOND);
    assertThat(lockedAtNs(channel, 0, 1)).isEqualTo(3 * Nanos.SECOND);
    assertThat(channel.stats().counters().get(Counter.LATE_COMMANDS)).isEqualTo(1);
  }

  @Test
  void aLateCommandCountsOnlyInItsOwnNodesShard() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    channel.shards = 2;
    channel.add("a", CENTRE);
    channel.add("b", EAST);
    channel.runTo(Nanos.SECOND);
    channel.machine().onUplink(0, new AirMessage.Point(0, 0, new int[] {1}, 0), Nanos.SECOND);
    channel.machine().onUplink(1, new AirMessage.Point(0, 0, new int[] {0}, 0), Nanos.SECOND);
    assertThat(channel.stats().counters().get(Counter.LATE_COMMANDS)).isEqualTo(1);
  }

  @Test
  void turningAwayHandsBackTheFramesThatStillWait() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    pointAtEachOther(channel, channel.add("a", CENTRE), channel.add("b", EAST));
    IntStream.range(0, 10).forEach(_ -> channel.send(0, 1, 1_000));
    channel.runTo(20 * Nanos.MILLISECOND);
    channel.point(1, AirMessage.NOBODY);
    channel.runTo(Nanos.SECOND);
    assertThat(channel.arrivalsNs(1)).hasSize(3);
    assertThat(channel.messagesTo(0, AirMessage.Returned.class)).hasSize(7);
    assertThat(channel.messagesTo(0, AirMessage.Links.class).getLast().peers()).isEmpty();
    assertThat(channel.stats().inFlight()).isZero();
  }

  @Test
  void noFrameCrossesAfterTheInstantOfLeavingRange() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    double limitDeg = Math.toDegrees(2 * Math.asin(100_000 / 6_388_137.0));
    channel.add("a", CENTRE);
    // It passes the limit at 1.05 s, between two of the channel's ticks.
    channel.add(
        "b",
        new Segment(
            0,
            2 * Nanos.SECOND,
            new GeoPoint(0, limitDeg - 0.0105, 10_000),
            new GeoPoint(0, limitDeg + 0.0095, 10_000),
            0));
    pointAtEachOther(channel, 0, 1);
    for (long timeNs : new long[] {1_049_999_000, 1_051_000_000}) {
      channel.runTo(timeNs);
      channel.send(0, 1, 10);
    }
    channel.runTo(1_060_000_000);
    assertThat(channel.arrivalsNs(1)).hasSize(1);
    assertThat(channel.messagesTo(0, AirMessage.Returned.class)).hasSize(1);
    assertThat(channel.why(0, 1).reason())
        .matches("out of range: 200\\.011 km apart, and the range is 200\\.000 km");
  }

  /** The peer is due east and half a degree below the level, and faces north itself. */
  @ParameterizedTest
  @CsvSource({
    "  0,  0,  0, 260, 200, true", // abeam, in a sector that passes through 0
    "  0,  0,  0, 260, 185, false",
    " 90,  0,  0, 260, 110, true", // ahead
    "270,  0,  0, 260, 200, false", // astern
    "  0,  0, 25,   0, 360, false", // the right wing dips, which puts the peer 24.5 degrees up
    "  0,  0,-25,   0, 360, true",
    "180,  0, 25,   0, 360, true",
    "180,  0,-25,   0, 360, false",
    " 90, 25,  0,   0, 360, true", // the nose rises, which puts the peer 25.5 degrees down
    " 90,-25,  0,   0, 360, false",
    "270, 25,  0,   0, 360, false"
  })
  void theFieldOfRegardTurnsWithTheAirframe(
      double headingDeg,
      double climbDeg,
      double bankDeg,
      double fromDeg,
      double spanDeg,
      boolean up) {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, new FieldOfRegard(fromDeg, spanDeg, -30, 10));
    double heading = Math.toRadians(headingDeg);
    GeoPoint to =
        new GeoPoint(
            0.01 * Math.cos(heading),
            0.01 * Math.sin(heading),
            10_000 + 1_115 * Math.tan(Math.toRadians(climbDeg)));
    channel.add("a", new Segment(0, 5 * Nanos.SECOND, CENTRE, to, Math.toRadians(bankDeg)));
    channel.add("b", EAST);
    pointAtEachOther(channel, 0, 1);
    channel.send(1, 0, 10);
    channel.runTo(10 * Nanos.MILLISECOND);
    assertThat(channel.arrivalsNs(0)).hasSize(up ? 1 : 0);
    assertThat(
            channel
                .why(0, 1)
                .reason()
                .startsWith("outside the field of regard: a sees b at azimuth"))
        .isEqualTo(!up);
  }

  @Test
  void aLiveCutUnlocksABeamThatWasCertainToLast() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    int a = channel.add("a", CENTRE);
    int b = channel.add("b", EAST);
    pointAtEachOther(channel, a, b);
    channel.runTo(Nanos.SECOND);
    long cutNs = 1_350 * Nanos.MILLISECOND;
    Fault cut = new Fault(0, cutNs, Nanos.NEVER, 0, new Fault.Effect.Link(a, b, 1, 0));
    channel.machine().onFaults(new ControlMessage.LiveFaults(List.of(cut)));
    channel.runTo(3 * Nanos.SECOND);
    AirMessage.Links last = channel.messagesTo(a, AirMessage.Links.class).getLast();
    assertThat(last.peers()).isEmpty();
    assertThat(last.dueNs()).isEqualTo(cutNs);
  }

  /** The flow sends each 10 ms, and three of its packets fall into the gap. */
  @Test
  void aPacketHasNoPathWhileItsDestinationIsAbsentBetweenTwoChecks() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    int a = channel.add("a", CENTRE);
    int b =
        channel.add(
            "b",
            new Segment(0, 1_215 * Nanos.MILLISECOND, EAST, EAST, 0),
            new Segment(1_245 * Nanos.MILLISECOND, ChannelFixture.END_NS, EAST, EAST, 0));
    channel.addFlow(a, b, 10 * Nanos.MILLISECOND);
    pointAtEachOther(channel, a, b);
    channel.runTo(Nanos.SECOND);
    long before = channel.stats().counters().get(Counter.PACKETS_REACHABLE);
    channel.runTo(2 * Nanos.SECOND);
    assertThat(channel.stats().counters().get(Counter.PACKETS_REACHABLE) - before).isEqualTo(97);
  }

  /** Node b flies out at 250 m/s and turns back 3.75 m past the range, so it is out for 30 ms. */
  @Test
  void aPacketHasNoPathWhileItsDestinationIsOutOfRangeBetweenTwoChecks() {
    ChannelFixture channel = channel(INSTANT_SLEW, 0, null);
    int a = channel.add("a", CENTRE);
    long turnNs = 1_230 * Nanos.MILLISECOND;
    GeoPoint far = eastByChord(200_003.75);
    GeoPoint near = eastByChord(200_003.75 - 250 * 1.23);
    int b =
        channel.add(
            "b",
            new Segment(0, turnNs, near, far, 0),
            new Segment(turnNs, 2 * turnNs, far, near, 0));
    channel.addFlow(a, b, 10 * Nanos.MILLISECOND);
    pointAtEachOther(channel, a, b);
    channel.runTo(Nanos.SECOND);
    long before = channel.stats().counters().get(Counter.PACKETS_REACHABLE);
    channel.runTo(2 * Nanos.SECOND);
    assertThat(channel.stats().counters().get(Counter.PACKETS_REACHABLE) - before).isEqualTo(97);
  }

  private static GeoPoint eastByChord(double chordM) {
    return new GeoPoint(
        0, Math.toDegrees(2 * Math.asin(chordM / 2 / (6_378_137 + 10_000))), 10_000);
  }
}
