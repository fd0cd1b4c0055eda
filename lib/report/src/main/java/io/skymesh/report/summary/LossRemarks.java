package io.skymesh.report.summary;

import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.packets.PacketHistory;
import io.skymesh.report.summary.Outcome.Level;
import io.skymesh.report.summary.Outcome.Remark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Says why, where and when the packets of a run were not delivered. */
final class LossRemarks {
  /** A few packets are always on their way when a run ends. */
  private static final double USUAL_SHARE_IN_FLIGHT = 0.05;

  private LossRemarks() {}

  static List<Remark> of(Report report, List<String> ids, PacketHistory history) {
    Report.Packets packets = report.packets();
    List<Remark> remarks = new ArrayList<>();
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    if (dropped > 0) {
      Map.Entry<String, Long> reason = greatest(packets.dropped()).orElseThrow();
      String text =
          Text.format(
              "%,d of %s dropped (%s%s), %s for %s",
              dropped,
              Text.count(packets.sent(), "packet"),
              Text.percent(dropped, packets.sent()),
              report.warmupS() > 0 ? ", with the warm-up" : "",
              reason.getValue() == dropped ? "all" : Text.format("%,d of them", reason.getValue()),
              reason.getKey());
      remarks.add(withPlaceAndTime(text, ids, history, report.measuredS()));
    }
    if (packets.inFlight() > 0) {
      remarks.add(
          new Remark(
              packets.inFlight() > USUAL_SHARE_IN_FLIGHT * packets.sent()
                  ? Level.WARNING
                  : Level.NOTE,
              Text.format(
                  "%s (%s) still in flight at the end: queued, held by a router or on the air",
                  Text.count(packets.inFlight(), "packet"),
                  Text.percent(packets.inFlight(), packets.sent()))));
    }
    return remarks;
  }

  private static Remark withPlaceAndTime(
      String text, List<String> ids, PacketHistory history, double endS) {
    List<PacketHistory.Drops> drops = history.drops();
    Map<Integer, Long> byNode = sumsBy(drops, PacketHistory.Drops::node);
    // If some nodes were not told apart, the one with the most drops is not known.
    String place =
        byNode.containsKey(PacketHistory.OTHER_NODES)
            ? ""
            : greatest(byNode)
                .map(
                    node ->
                        Text.format(
                            "; the worst node was %s, with %,d",
                            ids.get(node.getKey()), node.getValue()))
                .orElse("");
    return greatest(sumsBy(drops, PacketHistory.Drops::interval))
        .map(
            worst -> {
              double fromS = Nanos.toSeconds(worst.getKey() * history.intervalNs());
              double untilS = Math.min(fromS + Nanos.toSeconds(history.intervalNs()), endS);
              return new Remark(
                  Level.NOTE,
                  Text.format(
                      "%s%s; the worst time was %s to %s, with %,d",
                      text,
                      place,
                      Text.number(fromS),
                      Text.number(untilS) + " s",
                      worst.getValue()),
                  (fromS + untilS) / 2,
                  null);
            })
        .orElse(new Remark(Level.NOTE, text));
  }

  private static Map<Integer, Long> sumsBy(
      List<PacketHistory.Drops> drops, Function<PacketHistory.Drops, Integer> key) {
    return drops.stream()
        .collect(
            Collectors.groupingBy(
                key, TreeMap::new, Collectors.summingLong(PacketHistory.Drops::count)));
  }

  private static <K> Optional<Map.Entry<K, Long>> greatest(Map<K, Long> counts) {
    return counts.entrySet().stream().max(Map.Entry.comparingByValue());
  }
}
