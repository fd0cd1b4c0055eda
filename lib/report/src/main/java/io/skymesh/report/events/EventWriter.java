package io.skymesh.report.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.GroundEvent;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.events.LinkEvent;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.packets.Losses;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the events of a run into the rows of its {@link EventFile}s, as they come. */
public final class EventWriter implements EventListener {
  private static final byte[] DELIVERED = CsvWriter.cell(EventFile.DELIVERED);
  private static final byte[] IN_FLIGHT = CsvWriter.cell(EventFile.IN_FLIGHT);
  private static final byte[] DUPLICATE = CsvWriter.cell(EventFile.DUPLICATE);
  private static final List<byte[]> DROP_REASONS =
      Stream.of(DropReason.values()).map(reason -> CsvWriter.cell(reason.label())).toList();

  private final PacketLedger ledger;
  private final List<byte[]> ids = new ArrayList<>();
  private final List<AppFlow> ends = new ArrayList<>();
  private final List<byte[]> radios;
  private long durationNs;
  private final CsvWriter packets;
  private final CsvWriter hops;
  private final CsvWriter links;
  private final @Nullable CsvWriter ground;
  private long withoutRoute;

  /** Creates the files in a folder. */
  public EventWriter(Path folder, RunConfig config) {
    radios = config.radios().stream().map(radio -> CsvWriter.cell(radio.name())).toList();
    durationNs = config.durationNs();
    ledger = new PacketLedger(keepNs(config), this::write);
    packets = new CsvWriter(folder, EventFile.PACKETS);
    hops = new CsvWriter(folder, EventFile.HOPS);
    links = new CsvWriter(folder, EventFile.LINKS);
    ground = config.ground().hasStations() ? new CsvWriter(folder, EventFile.GROUND) : null;
  }

  /**
   * A flood can go on for any time after its packet has arrived, and a MAC repeats a frame whose
   * acknowledgement was lost. Otherwise the time only covers the differences between hosts' clocks.
   */
  private static long keepNs(RunConfig config) {
    if (config.network().needs().packetCopies()) {
      return Nanos.NEVER;
    }
    return config.radios().stream().anyMatch(radio -> radio.omni().contended())
        ? Nanos.MINUTE
        : 200 * Nanos.MILLISECOND;
  }

  @Override
  public void onNode(String id) {
    ids.add(CsvWriter.cell(id));
  }

  @Override
  public void onFlow(int from, int to) {
    ends.add(new AppFlow(from, to));
  }

  @Override
  public void onEnd(long endNs) {
    durationNs = endNs;
  }

  @Override
  public void onProgress(long untilNs) {
    ledger.onProgress(untilNs);
  }

  @Override
  public void onSent(Trace packet) {
    ledger.onSent(packet);
  }

  @Override
  public void onPath(int flow, long timeNs, boolean exists) {
    ledger.onPath(flow, timeNs, exists);
  }

  @Override
  public void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    withoutRoute += reason == DropReason.NO_ROUTE ? 1 : 0;
    ledger.onEnded(packet, node, timeNs, reason);
  }

  @Override
  public void onHeld(Trace packet, int node, boolean isCopy) {
    ledger.onHeld(packet, node);
  }

  @Override
  public void onHop(HopEvent hop) {
    long packet = ledger.onHop(hop);
    (packet == PacketLedger.UNKNOWN ? hops.empty() : hops.number(packet))
        .text(ids.get(hop.from()))
        .text(id(hop.to()))
        .text(radios.get(hop.radio()));
    hops.seconds(hop.sentNs()).seconds(hop.dueNs()).text(outcome(hop)).number(hop.hop());
    hops.number(hop.attempt() == HopEvent.Attempt.FIRST ? 0 : 1)
        .number(hop.copy())
        .number(hop.frameBytes());
    (Float.isNaN(hop.distanceM()) ? hops.empty() : hops.tenths(Math.round(10.0 * hop.distanceM())))
        .endRow();
  }

  @Override
  public void onLink(LinkEvent link) {
    links
        .seconds(link.timeNs())
        .text(radios.get(link.radio()))
        .text(id(link.a()))
        .text(id(link.b()));
    links
        .text(CsvWriter.cell(link.reason().isUp() ? "up" : "down"))
        .text(CsvWriter.cell(link.reason().label()))
        .endRow();
  }

  @Override
  public void onGround(GroundEvent event) {
    if (ground != null && event.bytes() == 0) {
      boolean lost = event.kind() == GroundEvent.Kind.SERVED && event.other() == GroundEvent.NOBODY;
      String label = lost ? "unserved" : event.kind().name().toLowerCase(Locale.ROOT);
      ground
          .seconds(event.timeNs())
          .text(id(event.node()))
          .text(CsvWriter.cell(label))
          .text(id(event.other()))
          .endRow();
    }
  }

  /**
   * Writes the packets whose end nobody saw, and closes the files.
   *
   * @param report says how many of those packets were lost; null if the run has no report
   */
  public void finish(@Nullable Report report) {
    try (packets;
        hops;
        links;
        ground) {
      ledger.finish(
          report == null
              ? Losses.NONE
              : new Losses(
                  dropped(report, DropReason.HOST_DROP),
                  dropped(report, DropReason.NO_ROUTE) - withoutRoute));
    }
  }

  private static long dropped(Report report, DropReason reason) {
    return report.packets().dropped().getOrDefault(reason.label(), 0L);
  }

  private void write(PacketRecord packet) {
    int flow = packet.id.flow();
    AppFlow between = AppFlow.isId(flow) ? AppFlow.ofId(flow) : ends.get(flow);
    DropReason drop = packet.drop;
    packets
        .number(packet.number)
        .number(flow)
        .text(id(between.from()))
        .text(id(between.to()))
        .seconds(packet.id.sentNs());
    if (packet.delivered) {
      packets.seconds(packet.endNs).text(DELIVERED);
    } else if (drop != null) {
      packets.seconds(Math.min(packet.endNs, durationNs)).text(DROP_REASONS.get(drop.ordinal()));
    } else {
      packets.empty().text(IN_FLIGHT);
    }
    packets
        .text(id(packet.node < 0 ? between.from() : packet.node))
        .number(packet.hops)
        .number(packet.bytes)
        .number(packet.hadPath ? 1 : 0)
        .endRow();
  }

  private byte[] outcome(HopEvent hop) {
    DropReason loss = hop.loss();
    if (loss != null) {
      return DROP_REASONS.get(loss.ordinal());
    }
    if (hop.attempt() == HopEvent.Attempt.DUPLICATE) {
      return DUPLICATE;
    }
    return hop.dueNs() < durationNs ? DELIVERED : IN_FLIGHT;
  }

  /** A frame can be for nobody, or for a spare address that no node has taken. */
  private byte[] id(int address) {
    return address >= 0 && address < ids.size() ? ids.get(address) : new byte[0];
  }
}
