package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.Frame;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.Report;
import io.skymesh.runtime.sim.Simulation;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fuzz target of every protocol's decoders: a short run in which the input says which frames to
 * damage, and how. The property {@code fuzz.case} names a routing protocol or a mode of AeroTP.
 * {@code bench/fuzz} runs it under Jazzer.
 */
public class WireFuzzTest {
  private static final List<String> MODES =
      List.of("reliable", "near-reliable", "quasi-reliable", "unreliable");

  /** Each edit is a frame's number, a place in it, what to do there, and a value. */
  private static final int EDIT_BYTES = 4;

  private static final int RUNS = 30;

  /** The flow sends 20 bytes at 160 bps, which is one packet a second, for 12 s. */
  private static final long PACKETS_PER_RUN = 12;

  private static Scenario fuzzed;

  public static void fuzzerInitialize() throws IOException {
    Path folder = Files.createDirectories(Path.of("scenario"));
    fuzzed = scenario(folder, System.getProperty("fuzz.case"));
  }

  public static void fuzzerTestOneInput(byte[] edits) {
    check(fuzzed, edits);
  }

  static Stream<String> routingProtocols() {
    return Plugins.of(RoutingProtocol.class).names().stream();
  }

  static Stream<String> cases() {
    return Stream.concat(routingProtocols(), MODES.stream());
  }

  private static Scenario scenario(Path folder, String name, String... overrides)
      throws IOException {
    List<String> sets =
        new ArrayList<>(
            List.of(
                "duration=12s",
                "traffic.0={from: a, to: d, rate: 160bps, size: 20B}",
                "events=[{at: 9s, cut: [c, d]}]",
                "network.options={olsr: {hello: 1s, tc: 2s}}"));
    if (MODES.contains(name)) {
      sets.addAll(
          List.of(
              "traffic=",
              "radios={link: {kind: omni, ber: 5e-5}}",
              "network.routing=direct",
              "network.mtu=576B",
              "transfers=[{from: a, to: b, size: 20kB, mode: " + name + "}]"));
    } else {
      RoutingProtocol protocol = Plugins.of(RoutingProtocol.class).get(name);
      sets.add("network.routing=" + name);
      if (!protocol.needsDirectionalRadio()) {
        sets.add("radios={link: {kind: omni, range: 200km}}");
      }
      if (name.equals("direct")) {
        sets.addAll(List.of("traffic.0.to=b", "network.resequence=100ms"));
      }
      if (protocol.usesBackbone()) {
        sets.addAll(
            List.of(
                "radios.far={kind: omni, range: 500km}",
                "network.radio=link",
                "network.backbone=far",
                "nodes.1.radios=[link]",
                "nodes.2.radios=[link]"));
      }
      if (name.equals("aerorp")) {
        sets.addAll(
            List.of(
                "mission={stations: [a, d]}",
                "traffic.0.from=b",
                "network.options.aerorp={topologyUpdates: 2s}"));
      }
    }
    sets.addAll(List.of(overrides));
    return Fixtures.chain(folder, sets.toArray(String[]::new));
  }

  /** Whatever the nodes hear, the run must end, and account for every packet. */
  private static Report.Packets check(Scenario scenario, byte[] edits) {
    int[] heard = {0};
    Report.Packets packets;
    try {
      packets =
          new Simulation(scenario, frame -> edited(frame, (byte) heard[0]++, edits))
              .finish()
              .packets();
    } catch (RunFailedException e) {
      // No router can know that a well-formed address is nobody's. In real time the emulator
      // refuses and counts the frame; sim stops, to show a plug-in's author the fault.
      assertThat(e).hasMessageEndingWith("sent to an address that no node has");
      return null;
    }
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    assertThat(packets.delivered() + dropped + packets.inFlight()).isEqualTo(packets.sent());
    return packets;
  }

  private static Frame edited(Frame frame, byte number, byte[] edits) {
    byte[] bytes = frame.bytes();
    for (int i = 0; i + EDIT_BYTES <= edits.length; i += EDIT_BYTES) {
      if (edits[i] == number && bytes.length > 0) {
        int at = Byte.toUnsignedInt(edits[i + 1]) % bytes.length;
        byte value = edits[i + 3];
        bytes = bytes.clone();
        switch (edits[i + 2] & 7) {
          case 0 -> bytes = Arrays.copyOf(bytes, at);
          case 1 -> bytes = Arrays.copyOf(bytes, bytes.length + Byte.toUnsignedInt(value));
          case 2 -> Arrays.fill(bytes, at, Math.min(at + 4, bytes.length), value);
          case 3, 4 -> bytes[at] ^= value;
          default -> bytes[at] = value;
        }
      }
    }
    return withBytes(frame, bytes);
  }

  private static Frame withBytes(Frame frame, byte[] bytes) {
    return new Frame(
        frame.radio(),
        frame.from(),
        frame.to(),
        frame.kind(),
        frame.trace(),
        frame.offeredNs(),
        bytes);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void damagedFramesStopNoRunAndLoseNoCount(String name, @TempDir Path folder) throws IOException {
    Scenario scenario = scenario(folder, name);
    Report.Packets intact = check(scenario, new byte[0]);
    assertThat(intact.delivered()).isPositive();
    assertThat(intact.dropped()).as("with no frame damaged").containsEntry("malformed", 0L);
    Random random = new Random(10);
    List<Report.Packets> finished = new ArrayList<>();
    for (int i = 0; i < RUNS; i++) {
      byte[] edits = new byte[EDIT_BYTES * random.nextInt(200)];
      random.nextBytes(edits);
      Stream.ofNullable(check(scenario, edits)).forEach(finished::add);
    }
    assertThat(finished).as("runs that reached their end").hasSizeGreaterThan(RUNS / 2);
    assertThat(finished).as("the damage shows").anyMatch(packets -> !packets.equals(intact));
    if (!MODES.contains(name)) {
      assertThat(finished).extracting(Report.Packets::sent).containsOnly(PACKETS_PER_RUN);
    }
  }

  /** Every frame that is shorter than any header must be dropped, and counted once. */
  @ParameterizedTest
  @MethodSource("cases")
  void everyDataFrameThatIsCutShortIsRefused(String name, @TempDir Path folder) throws IOException {
    long[] cut = {0};
    UnaryOperator<Frame> cutShort =
        frame ->
            frame.kind() == Frame.Kind.DATA
                ? withBytes(frame, Arrays.copyOf(frame.bytes(), (int) (cut[0]++ % 5)))
                : frame;
    Report.Packets packets =
        new Simulation(scenario(folder, name, "radios.link.ber=0"), cutShort).finish().packets();
    assertThat(cut[0]).isPositive();
    assertThat(packets.delivered()).isZero();
    assertThat(refused(packets)).isEqualTo(cut[0]);
  }

  /** Any single flipped bit changes IPv4's header checksum (RFC 1071). */
  @ParameterizedTest
  @MethodSource("routingProtocols")
  void noPacketWithADamagedIpHeaderIsDelivered(String name, @TempDir Path folder)
      throws IOException {
    UnaryOperator<Frame> flipTtl =
        frame -> {
          if (!frame.carriesData() || frame.trace().hops() != 1) {
            return frame;
          }
          byte[] bytes = frame.bytes().clone();
          bytes[bytes.length - frame.trace().packetBytes() + 8] ^= 1;
          return withBytes(frame, bytes);
        };
    Report.Packets packets = new Simulation(scenario(folder, name), flipTtl).finish().packets();
    assertThat(packets.delivered()).isZero();
    assertThat(refused(packets)).isPositive();
  }

  /** The packets that a node found damaged. AeroRP counts a failed checksum as a bit error. */
  private static long refused(Report.Packets packets) {
    return packets.dropped().getOrDefault("malformed", 0L)
        + packets.dropped().getOrDefault("bit_error", 0L);
  }
}
