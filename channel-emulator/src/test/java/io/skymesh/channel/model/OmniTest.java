package io.skymesh.channel.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.Text;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OmniTest {
  private static final GeoPoint HERE = new GeoPoint(39, -96, 10_668);

  /** 199,576.5 m and 665.72 us from {@link #HERE}, according to PROJ. */
  private static final GeoPoint THERE = new GeoPoint(39, -93.7, 11_582);

  private static ChannelFixture pair(RadioSpec radio, GeoPoint a, GeoPoint b) {
    ChannelFixture channel = new ChannelFixture(radio);
    channel.add("a", a);
    channel.add("b", b);
    return channel;
  }

  private static Map<DropReason, Long> dropsOfOneFrame(ChannelFixture channel) {
    channel.send(0, 1, 100);
    channel.runTo(Nanos.SECOND);
    assertThat(channel.arrivalsNs(1).size() + channel.stats().dropped().size()).isEqualTo(1);
    return channel.stats().dropped();
  }

  /** The distances and times are PROJ's. */
  @ParameterizedTest
  @CsvSource({
    "40,-100,10000,41,-100,10000,111217.4,370.98",
    "39,-96,10668,39,-93.7,11582,199576.5,665.72",
    "52,179.5,11000,52.2,-179.2,9000,91983.1,306.82",
    "89.5,0,12000,89.5,180,12000,111902.0,373.26"
  })
  void rangeAndDelayFollowWgs84(
      double lat1,
      double lon1,
      double alt1,
      double lat2,
      double lon2,
      double alt2,
      double metres,
      double flightUs) {
    GeoPoint a = new GeoPoint(lat1, lon1, alt1);
    GeoPoint b = new GeoPoint(lat2, lon2, alt2);
    ChannelFixture channel = pair(ChannelFixture.omni(metres + 0.1, 1, 1e6, 0, 0), a, b);
    assertThat(dropsOfOneFrame(channel)).isEmpty();
    assertThat(channel.arrivalsNs(1).getFirst() / 1e3 - 800).isCloseTo(flightUs, within(0.006));
    assertThat(dropsOfOneFrame(pair(ChannelFixture.omni(metres - 0.1, 1, 1e6, 0, 0), a, b)))
        .containsOnlyKeys(DropReason.OUT_OF_RANGE);
  }

  @Test
  void everyFrameOfABurstHasTheSameFlightTime() {
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e9, 0, 1_000), HERE, THERE);
    for (int i = 0; i < 1_000; i++) {
      channel.send(0, 1, 1_250);
    }
    channel.runTo(Nanos.SECOND);
    List<Long> arrivals = channel.arrivalsNs(1);
    assertThat(arrivals).hasSize(1_000);
    for (int i = 0; i < 1_000; i++) {
      assertThat(arrivals.get(i) - (i + 1) * 10_000L).isCloseTo(665_720L, within(6L));
    }
  }

  @Test
  void aFrameWaitsItsTurnAndGoodputNeverExceedsTheRate() {
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e6, 0, 10), HERE, THERE);
    for (int ms = 0; ms < 1_000; ms++) {
      channel.runTo(ms * Nanos.MILLISECOND);
      channel.send(0, 1, 1_000);
    }
    channel.runTo(Nanos.SECOND);
    List<Long> arrivals = channel.arrivalsNs(1);
    assertThat(arrivals).hasSize(124);
    for (int i = 1; i < arrivals.size(); i++) {
      assertThat(arrivals.get(i) - arrivals.get(i - 1)).isEqualTo(8 * Nanos.MILLISECOND);
    }
    assertThat(channel.stats().inFlight()).isEqualTo(11);
    assertThat(channel.stats().dropped()).isEqualTo(Map.of(DropReason.QUEUE_FULL, 865L));
  }

  @Test
  void framesThatTheHostDelayedDoNotFillTheModelsQueue() {
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e6, 0, 0), HERE, THERE);
    channel.runTo(Nanos.SECOND);
    for (int i = 0; i < 50; i++) {
      channel.sendStamped(0, 1, 1_000, i * 10 * Nanos.MILLISECOND);
    }
    channel.runTo(Nanos.SECOND);
    assertThat(channel.arrivalsNs(1))
        .hasSize(50)
        .last()
        .satisfies(due -> assertThat(due).isCloseTo(498_665_720L, within(6L)));
  }

  @Test
  void overtakenFramesDoNotFillTheQueueAndNeverExceedTheRate() {
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e6, 0, 0), HERE, THERE);
    channel.runTo(Nanos.SECOND + 1);
    channel.sendStamped(0, 1, 1_000, Nanos.SECOND);
    for (int i = 0; i < 50; i++) {
      channel.sendStamped(0, 1, 1_000, i * 10 * Nanos.MILLISECOND);
    }
    assertThat(channel.stats().dropped()).isEmpty();
    IntStream.range(0, 200).forEach(_ -> channel.sendStamped(0, 1, 1_000, 0));
    channel.runTo(2 * Nanos.SECOND);
    List<Long> arrivals = channel.arrivalsNs(1).stream().sorted().toList();
    assertThat(arrivals).hasSizeBetween(100, 150);
    for (int i = 1; i < arrivals.size(); i++) {
      assertThat(arrivals.get(i) - arrivals.get(i - 1))
          .isGreaterThanOrEqualTo(8 * Nanos.MILLISECOND);
    }
  }

  @Test
  void anOvertakenFrameRecordsTheDelayThatTheHostAdded() {
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e6, 0, 1), HERE, THERE);
    channel.runTo(Nanos.SECOND);
    channel.send(0, 1, 1_000);
    channel.sendStamped(0, 1, 1_000, Nanos.SECOND - 12_345);
    channel.runTo(2 * Nanos.SECOND);
    assertThat(channel.messagesTo(1, AirMessage.Receive.class))
        .extracting(r -> r.frame().trace().slipNs())
        .containsExactly(0L, 12_345L);
  }

  @ParameterizedTest
  @CsvSource({"1e-6,1500", "1e-5,1000", "1e-4,200", "1e-3,300"})
  void lossIsOneMinusTheChanceThatEveryBitSurvives(double ber, int bytes) {
    int frames = 40_000;
    ChannelFixture channel = pair(ChannelFixture.omni(200_000, 1, 1e9, ber, frames), HERE, THERE);
    IntStream.range(0, frames).forEach(_ -> channel.send(0, 1, bytes));
    channel.runTo(Nanos.SECOND);
    double expected = 1 - Math.pow(1 - ber, 8 * bytes);
    long lost = channel.stats().dropped().get(DropReason.BIT_ERROR);
    assertThat((double) lost / frames)
        .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / frames)));
    assertThat(channel.arrivalsNs(1)).hasSize(frames - (int) lost);
  }

  @Test
  void anExtraNodeChangesNoOtherLinksLosses() {
    List<List<Long>> heard = new ArrayList<>();
    for (boolean extra : new boolean[] {false, true}) {
      ChannelFixture channel =
          new ChannelFixture(ChannelFixture.omni(200_000, 1, 1e9, 1e-3, 1_000));
      int extraNode = extra ? channel.add("x", HERE) : -1;
      int a = channel.add("a", HERE);
      int b = channel.add("b", THERE);
      for (int i = 0; i < 500; i++) {
        channel.send(a, Frame.BROADCAST, 100);
        if (extra) {
          channel.send(extraNode, a, 100);
        }
      }
      channel.runTo(Nanos.SECOND);
      heard.add(channel.arrivalsNs(b));
    }
    assertThat(heard.get(0)).hasSizeBetween(150, 300).isEqualTo(heard.get(1));
  }

  /** On the equator the ellipsoid is a circle, so the straight distance has a closed form. */
  @ParameterizedTest
  @CsvSource({"1,10000", "1.3333333,10000", "1,0", "1,-86"})
  void theHorizonIsSharpToAMetre(double factor, double altM) {
    double heightM = Math.max(altM, 1);
    double radiusM = factor * 6_371_008.8;
    double horizonM = 2 * Math.sqrt(Math.pow(radiusM + heightM, 2) - radiusM * radiusM);
    DoubleFunction<GeoPoint> away =
        m -> new GeoPoint(0, Math.toDegrees(2 * Math.asin(m / 2 / (6_378_137 + altM))), altM);
    RadioSpec radio = ChannelFixture.omni(1e6, factor, 1e6, 0, 0);
    assertThat(dropsOfOneFrame(pair(radio, away.apply(0), away.apply(horizonM - 1)))).isEmpty();
    ChannelFixture beyond = pair(radio, away.apply(0), away.apply(horizonM + 1));
    assertThat(dropsOfOneFrame(beyond)).containsOnlyKeys(DropReason.BELOW_HORIZON);
    assertThat(beyond.why(0, 1).reason())
        .contains(
            "below the horizon",
            Text.format("%.3f km apart", (horizonM + 1) / 1e3),
            Text.format("see %.3f km", horizonM / 1e3));
    assertThat(
            dropsOfOneFrame(
                pair(
                    ChannelFixture.omni(1e6, 0, 1e6, 0, 0),
                    away.apply(0),
                    away.apply(horizonM + 1))))
        .isEmpty();
  }

  @Test
  void twoNodesAtOnePointHearEachOtherWithNoFlightTime() {
    ChannelFixture channel =
        pair(
            ChannelFixture.omni(1, 1, 1e6, 0, 0),
            new GeoPoint(5, 5, -400),
            new GeoPoint(5, 5, -400));
    assertThat(dropsOfOneFrame(channel)).isEmpty();
    assertThat(channel.arrivalsNs(1)).containsExactly(800_000L);
  }

  @Test
  void aBroadcastReachesExactlyThoseInRangeEvenOfWildlyFastNodes() {
    Random random = new Random(9);
    ChannelFixture channel = new ChannelFixture(ChannelFixture.omni(150_000, 0, 1e9, 0, 0));
    List<Trajectory> truth = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      GeoPoint[] ends =
          Stream.generate(
                  () -> new GeoPoint(random.nextDouble(84, 90), random.nextDouble(360), 9_000))
              .limit(2)
              .toArray(GeoPoint[]::new);
      Segment flight =
          new Segment(0, (i % 10 == 0 ? 5 : 1_000) * Nanos.SECOND, ends[0], ends[1], 0);
      channel.add("n" + i, flight);
      truth.add(new Trajectory());
      truth.getLast().append(List.of(flight));
    }
    int[] expected = new int[150];
    for (int from = 0; from < 150; from++) {
      long nowNs = from * 30 * Nanos.MILLISECOND;
      channel.runTo(nowNs);
      channel.send(from, Frame.BROADCAST, 10);
      for (int to = 0; to < 150; to++) {
        expected[to] +=
            to != from
                    && truth.get(from).fixAt(nowNs).distanceM(truth.get(to).fixAt(nowNs)) <= 150_000
                ? 1
                : 0;
      }
    }
    channel.runTo(5 * Nanos.SECOND);
    assertThat(Arrays.stream(expected).sum()).isGreaterThan(500);
    assertThat(IntStream.range(0, 150).map(node -> channel.arrivalsNs(node).size()).toArray())
        .isEqualTo(expected);
  }

  @Test
  void reachableEndsAtTheInstantThatTheRelayLeaves() {
    ChannelFixture channel = pair(ChannelFixture.omni(120_000, 1, 1e6, 0, 0), HERE, THERE);
    GeoPoint between = new GeoPoint(39, -94.85, 11_000);
    channel.add("relay", new Segment(0, 2_345 * Nanos.MILLISECOND, between, between, 0));
    channel.addFlow(0, 1, Nanos.MILLISECOND);
    channel.runTo(Nanos.SECOND);
    assertThat(channel.machine().explain(0, 1).path()).containsExactly("a", "relay", "b");
    channel.runTo(5 * Nanos.SECOND);
    assertThat(channel.stats().counters().get(Counter.PACKETS_REACHABLE)).isEqualTo(2_345);
  }

  @Test
  void refusesMessagesWithImpossibleAddresses() {
    ChannelMachine machine = pair(ChannelFixture.omni(1, 1, 1, 0, 0), HERE, THERE).machine();
    for (int[] bad :
        new int[][] {{0, 1, 0}, {1, 0, 1}, {0, 0, 0}, {0, 0, 2}, {0, 0, Frame.BROADCAST}}) {
      Frame frame = new Frame(bad[0], bad[1], bad[2], Frame.Kind.DATA, Trace.NONE, 0, new byte[1]);
      assertThat(machine.accepts(0, new AirMessage.Transmit(0, frame)))
          .as(Arrays.toString(bad))
          .isFalse();
    }
    assertThat(machine.accepts(0, new AirMessage.Point(0, 0, new int[] {1}, 0))).isFalse();
  }
}
