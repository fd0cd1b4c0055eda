package io.skymesh.report.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.packets.Losses;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PacketLedgerTest {
  private static final long MS = Nanos.MILLISECOND;

  private final List<String> rows = new ArrayList<>();
  private final Map<Long, Long> numbers = new HashMap<>();

  private static Trace packet(int count) {
    return new Trace(0, count * 100 * MS, 128, 0, 0);
  }

  private static HopEvent hop(Trace packet) {
    return new HopEvent(
        PacketId.of(packet),
        1,
        0,
        7,
        8,
        packet.sentNs(),
        packet.sentNs() + MS,
        null,
        HopEvent.Attempt.FIRST,
        0,
        128,
        1);
  }

  private void write(PacketRecord packet) {
    numbers.put(packet.id.sentNs(), packet.number);
    rows.add(
        packet.id.sentNs() / MS
            + " "
            + (packet.delivered ? "delivered" : packet.drop)
            + " "
            + packet.node
            + " "
            + packet.hadPath);
  }

  @Test
  void theRowsAreTheSameInWhateverOrderTheRolesReport() {
    Random random = new Random(6);
    for (int round = 0; round < 200; round++) {
      rows.clear();
      Map<Long, Long> numbersOfHops = new HashMap<>();
      PacketLedger ledger = new PacketLedger(0, this::write);
      Deque<Runnable> source = new ArrayDeque<>();
      Deque<Runnable> channel = new ArrayDeque<>();
      Deque<Runnable> destination = new ArrayDeque<>();
      for (int count = 0; count < 5; count++) {
        Trace packet = packet(count);
        source.add(() -> ledger.onSent(packet));
        channel.add(() -> ledger.onPath(0, packet.sentNs(), packet.sentNs() != 100 * MS));
        channel.add(() -> numbersOfHops.put(packet.sentNs(), ledger.onHop(hop(packet))));
        channel.add(() -> ledger.onProgress(packet.sentNs() + 99 * MS));
      }
      destination.add(() -> ledger.onEnded(packet(1), 9, 150 * MS, null));
      destination.add(() -> ledger.onEnded(packet(0), 9, 160 * MS, null));
      channel.add(() -> ledger.onEnded(packet(2), 8, 202 * MS, DropReason.BIT_ERROR));
      destination.add(() -> ledger.onHeld(packet(4), 9));
      List<Deque<Runnable>> roles = new ArrayList<>(List.of(source, channel, destination));
      while (!roles.isEmpty()) {
        roles.get(random.nextInt(roles.size())).removeFirst().run();
        roles.removeIf(Deque::isEmpty);
      }
      ledger.finish(new Losses(1, 0));
      assertThat(rows)
          .containsExactlyInAnyOrder(
              "0 delivered 9 true",
              "100 delivered 9 false",
              "200 BIT_ERROR 8 true",
              "300 HOST_DROP 8 true",
              "400 null 9 true");
      assertThat(numbers).isEqualTo(numbersOfHops);
      assertThat(numbers.values()).containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L);
    }
  }

  @Test
  void packetsThatHaveEndedAreForgotten() {
    PacketLedger ledger = new PacketLedger(Nanos.SECOND, this::write);
    for (int count = 0; count < 1_000; count++) {
      Trace packet = packet(count);
      ledger.onPath(0, packet.sentNs(), true);
      ledger.onSent(packet);
      ledger.onEnded(packet, 9, packet.sentNs() + MS, null);
      ledger.onProgress(packet.sentNs() + 2 * MS);
    }
    assertThat(rows).hasSize(1_000);
    assertThat(ledger.size()).as("those of the last second").isEqualTo(10);
    assertThat(ledger.onHop(hop(packet(999)))).isEqualTo(999);
    assertThat(ledger.onHop(hop(packet(5)))).isEqualTo(PacketLedger.UNKNOWN);
  }
}
