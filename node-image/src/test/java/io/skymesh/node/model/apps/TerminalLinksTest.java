package io.skymesh.node.model.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeFixture;
import io.skymesh.node.model.context.NodeContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Node 0 has two radios and three terminals, so the devices of its terminals are 2, 3 and 4. */
class TerminalLinksTest {
  private static final int NOBODY = AirMessage.NOBODY;
  private static final RunConfig CONFIG =
      new RunConfig(
          1,
          Nanos.MINUTE,
          List.of(
              new RadioSpec(
                  "link",
                  new Reach(1e5, 1),
                  1e9,
                  0,
                  100,
                  new RadioSpec.Steering(3, Double.POSITIVE_INFINITY, 0, null)),
              new RadioSpec("adsb", new Reach(2e5, 1), 1e6, 0, 100, null)),
          new NetworkSpec(
              "external",
              0,
              new NetworkSpec.Topology(new PluginSpec("dc-gg"), 1, Nanos.SECOND, 0, false),
              NetworkSpec.Location.LEARNED,
              0,
              10,
              1_500,
              0),
          1);

  private final NodeFixture host = new NodeFixture(CONFIG, 0, List.of(), 0);
  private final TerminalLinks links =
      new TerminalLinks(new NodeContext(new NodeSpec(0, "a", List.of(0, 1)), CONFIG, null), host);

  private static int[] of(int... addresses) {
    return addresses;
  }

  @Test
  void aCarrierComesWithTheLockOnThePlannedTerminalAndGoesBeforeTheNextPeerComes() {
    links.onLinks(of(), of(NOBODY, 7, 8));
    assertThat(host.peers).isEmpty();
    links.onLinks(of(7, 8), of(NOBODY, 7, 8));
    links.onLinks(of(8, 9), of(NOBODY, 9, 8));
    assertThat(host.peers).containsExactly("3 to 7", "4 to 8", "3 down", "3 to 9");
    assertThat(links.deviceTo(7)).isEqualTo(TerminalLinks.NO_DEVICE);
  }

  @Test
  void aLockThatIsNotInThePlanTakesAFreeInterface() {
    links.onLinks(of(7), of());
    links.onLinks(of(7, 8), of(8, NOBODY, NOBODY));
    assertThat(host.peers).containsExactly("2 to 7", "3 to 8");
  }

  @Test
  void whateverThePlanEachLockHasOneInterfaceForAsLongAsItLasts() {
    Random random = new Random(23);
    List<Integer> others = new ArrayList<>(List.of(1, 2, 3, 4, 5));
    for (int i = 0; i < 2_000; i++) {
      Collections.shuffle(others, random);
      int[] targets = others.stream().limit(3).mapToInt(peer -> peer).toArray();
      Collections.shuffle(others, random);
      int[] locked = others.stream().limit(random.nextInt(4)).mapToInt(peer -> peer).toArray();
      int[] before = IntStream.of(locked).map(links::deviceTo).toArray();

      links.onLinks(locked, targets);

      assertThat(IntStream.of(2, 3, 4).map(links::peerOf).filter(peer -> peer != NOBODY).toArray())
          .containsExactlyInAnyOrder(locked);
      for (int k = 0; k < locked.length; k++) {
        if (before[k] != TerminalLinks.NO_DEVICE) {
          assertThat(links.deviceTo(locked[k])).isEqualTo(before[k]);
        }
      }
    }
  }

  @Test
  void anInterfaceSendsBarePacketsToItsPeerAndOnlyWhileItIsLocked() {
    byte[] packet = NodeFixture.packet(0, 2, 1, 100);
    host.node.onDownlink(new AirMessage.Links(1_000, 0, of(1), 1), 1_000);
    host.node.onDevice(2, packet, 2_000);
    host.runUntil(2_000);
    host.node.onDownlink(new AirMessage.Links(3_000, 0, of(), 2), 3_000);
    host.node.onDevice(2, NodeFixture.packet(0, 2, 2, 100), 4_000);
    host.runUntil(4_000);

    assertThat(host.peers).containsExactly("2 to 1", "2 down");
    assertThat(host.transmissions(Frame.Kind.DATA))
        .singleElement()
        .satisfies(
            sent -> assertThat(sent.frame().to()).isOne(),
            sent -> assertThat(sent.frame().bytes()).isEqualTo(packet));
    assertThat(host.stats().sent()).isEqualTo(2);
  }
}
