package io.skymesh.testkit;

import io.skymesh.api.config.Settings;
import io.skymesh.api.mac.MacFrame;
import io.skymesh.api.mac.SharedMediumMac;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;

/**
 * Runs the medium access of one node in virtual time. The test plays the rest of the network: it
 * offers frames, raises signals, and reads what the station has done.
 *
 * <pre>{@code
 * TestStation station = TestStation.start(new MyMac(), Map.of("slot", "10ms"));
 * station.runUntil(0.003).offer(1, 125).runUntil(1);
 * assertEquals(List.of("10000 us: transmit for 1000 us", "11000 us: finish"), station.log());
 * }</pre>
 *
 * <p>The station has the address 0, and the first of two slots in a round. Its radio has a rate of
 * 1 Mbps, an MTU of 1,500 bytes and a longest flight time of 1 ms. The station senses its own
 * signals, as it does in a real run.
 */
public final class TestStation {
  private final VirtualClock clock = new VirtualClock();
  private final StationContext context;

  private TestStation(SharedMediumMac protocol, Map<String, ?> given) {
    Settings settings = Settings.of(given, protocol.keys());
    protocol.check(settings);
    context = new StationContext(clock, protocol, settings);
  }

  /**
   * Makes a station at time 0.
   *
   * @param settings the protocol's settings, written as in a scenario
   * @throws BadInputException if a setting is unknown or wrong
   */
  public static TestStation start(SharedMediumMac protocol, Map<String, ?> settings) {
    return new TestStation(protocol, settings);
  }

  /**
   * Adds a frame to the node's queue. The station gets the frame as soon as it has no other.
   *
   * @param to an address, or {@link MacFrame#BROADCAST}
   */
  public TestStation offer(int to, int bytes) {
    context.offer(new MacFrame(context.address(), to, bytes, MacFrame.PAYLOAD));
    return this;
  }

  /**
   * Has another node's signal begin at this node now.
   *
   * @param arrives whether the frame arrives whole at the signal's end. The station then receives
   *     the frame if it is addressed to the station or is a broadcast.
   */
  public TestStation signal(MacFrame frame, double durationS, boolean arrives) {
    long durationNs = Nanos.ofSeconds(durationS);
    context.station().onSignal(frame, clock.nowNs(), clock.nowNs() + durationNs);
    if (arrives && (frame.isBroadcast() || frame.to() == context.address())) {
      clock.schedule(durationNs, () -> context.station().onReceive(frame, clock.nowNs()));
    }
    return this;
  }

  /**
   * Runs up to and including a time, in seconds.
   *
   * @throws AssertionError if the station holds a frame but has no timer, which fails a real run
   */
  public TestStation runUntil(double timeS) {
    clock.runUntil(Nanos.ofSeconds(timeS));
    context.assertNotStuck();
    return this;
  }

  /**
   * What the station has done, in order. Each line is a time in microseconds, a colon, and one of
   * {@code transmit for 1000 us}, {@code control 1 to 7 for 112 us} with the frame's type and
   * address, {@code finish}, {@code give up}, and {@code drop as queue_full} with the reason.
   */
  public List<String> log() {
    return context.log();
  }
}
