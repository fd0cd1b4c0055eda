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
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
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

  private static Scenario fuzzed;

  public static void fuzzerInitialize() throws IOException {
    Path folder = Files.createDirectories(Path.of("scenario"));
    fuzzed = scenario(folder, System.getProperty("fuzz.case"));
  }

  public static void fuzzerTestOneInput(byte[] edits) {
    check(fuzzed, edits);
  }

  static Stream<String> cases() {
    return Stream.concat(
        Plugins.of(RoutingProtocol.class).all().stream().map(RoutingProtocol::name),
        MODES.stream());
  }

  private static Scenario scenario(Path folder, String name) throws IOException {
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
    long delivered = check(scenario, new byte[0]).delivered();
    assertThat(delivered).isPositive();
    Random random = new Random(10);
    Set<Report.Packets> outcomes = new HashSet<>();
    for (int i = 0; i < 30; i++) {
      byte[] edits = new byte[EDIT_BYTES * random.nextInt(200)];
      random.nextBytes(edits);
      outcomes.add(check(scenario, edits));
    }
    assertThat(outcomes).as("the damage shows").hasSizeGreaterThan(1);
  }
}
