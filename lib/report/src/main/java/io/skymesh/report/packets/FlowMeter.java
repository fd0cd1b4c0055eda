package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.scenario.TimeSpan;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures one flow in each of some spans of time, of which the first is the whole run. It keeps a
 * packet only until the source and the channel have reported that packet's time. So its memory
 * grows only with the changes of its path, by 8 bytes each.
 */
final class FlowMeter {
  final OutageMeter outages;

  private final List<TimeSpan> spans;
  private final long warmupNs;
  private final TimelineMeter timeline;
  private final List<FlowStats> stats;
  private final PathHistory paths = new PathHistory();
  private final LongQueue sentAwaitingPath = new LongQueue();
  private final LongQueue deliveredAwaitingPath = new LongQueue();
  private final LongQueue held = new LongQueue();

  /** The packets that have ended, and so count as sent, though their source has yet to say so. */
  private final NavigableSet<Long> endedEarly = new TreeSet<>();

  private long latestSentNs = Long.MIN_VALUE;

  FlowMeter(List<TimeSpan> spans, long warmupNs, TimelineMeter timeline) {
    this.warmupNs = warmupNs;
    this.spans = spans;
    this.timeline = timeline;
    stats = Stream.generate(FlowStats::new).limit(spans.size()).toList();
    outages = new OutageMeter(spans);
  }

  /** Has every packet of this flow count as a request too. Call this before the first event. */
  void countRequests() {
    stats.forEach(FlowStats::countRequests);
  }

  /** A request counts in the spans in which it was sent. */
  void onCompleted(long requestSentNs, long completionNs) {
    update(stats, requestSentNs, each -> each.countRequests().onCompleted(completionNs));
  }

  /** The requests of the whole run so far, or null if this flow sends none. */
  @Nullable RequestStats requests() {
    return stats.getFirst().requests();
  }

  void onSent(long sentNs) {
    latestSentNs = sentNs;
    if (endedEarly.isEmpty() || !endedEarly.remove(sentNs)) {
      countSent(sentNs);
    }
  }

  void onPath(long timeNs, boolean exists) {
    paths.add(timeNs, exists);
    settlePaths();
  }

  void onEnded(Trace packet, long timeNs, @Nullable DropReason reason) {
    long sentNs = packet.sentNs();
    if (sentNs > latestSentNs && endedEarly.add(sentNs)) {
      countSent(sentNs);
    }
    if (reason != null) {
      update(stats, sentNs, each -> each.onDropped(reason, 1));
      return;
    }
    long delayNs = Math.max(timeNs - sentNs, 0);
    update(stats, sentNs, each -> each.onDelivered(packet, delayNs));
    countArrival(packet, sentNs + delayNs);
    timeline.onDelivered(packet, delayNs);
    outages.onArrival(timeNs);
    deliveredAwaitingPath.add(sentNs);
    settlePaths();
  }

  /** Saves memory in a flow that has stopped. Its packets can still be counted afterwards. */
  void pack() {
    stats.forEach(FlowStats::pack);
  }

  void onHeld(long sentNs) {
    held.add(sentNs);
  }

  /** How many packets have neither ended nor are held, given the floods that are still going. */
  long unseen(List<Long> floodsNs) {
    return unseen(0, floodsNs);
  }

  private long unseen(int span, List<Long> floodsNs) {
    return stats.get(span).inFlight()
        - LongStream.concat(held.stream(), floodsNs.stream().mapToLong(Long::longValue))
            .filter(sentNs -> isIn(span, sentNs))
            .count();
  }

  /**
   * The flow's sums in each span, as they would be if the run ended now.
   *
   * @param losses this flow's share
   * @param lastTimeline takes what the meter's own timeline still lacks
   */
  List<FlowStats> results(Losses losses, List<Long> floodsNs, TimelineMeter lastTimeline) {
    if (sentAwaitingPath.isEmpty()
        && deliveredAwaitingPath.isEmpty()
        && losses.equals(Losses.NONE)) {
      return stats;
    }
    List<FlowStats> last = stats.stream().map(each -> new FlowStats().addAll(each)).toList();
    sentAwaitingPath.stream().forEach(sentNs -> countPath(last, lastTimeline, sentNs, false));
    deliveredAwaitingPath.stream().forEach(sentNs -> countPath(last, lastTimeline, sentNs, true));
    for (int span = 0; span < spans.size(); span++) {
      Losses ofSpan = losses.take(unseen(span, floodsNs));
      last.get(span).onDropped(DropReason.HOST_DROP, ofSpan.hostDrops());
      last.get(span).onDropped(DropReason.NO_ROUTE, ofSpan.diedOut());
    }
    return last;
  }

  private void countSent(long sentNs) {
    update(stats, sentNs, FlowStats::onSent);
    timeline.onSent(sentNs);
    sentAwaitingPath.add(sentNs);
    settlePaths();
  }

  /** A span that starts after the warm-up leaves out what was sent during the warm-up. */
  private void countArrival(Trace packet, long timeNs) {
    long arrivalNs = Math.min(timeNs, spans.getFirst().endNs() - 1);
    for (int span = 0; span < spans.size(); span++) {
      if (isIn(span, arrivalNs)
          && (packet.sentNs() >= warmupNs || spans.get(span).startNs() < warmupNs)) {
        stats.get(span).onArrival(packet);
      }
    }
  }

  private void settlePaths() {
    while (!sentAwaitingPath.isEmpty() && paths.isKnownAt(sentAwaitingPath.first())) {
      countPath(stats, timeline, sentAwaitingPath.removeFirst(), false);
    }
    while (!deliveredAwaitingPath.isEmpty() && paths.isKnownAt(deliveredAwaitingPath.first())) {
      countPath(stats, timeline, deliveredAwaitingPath.removeFirst(), true);
    }
  }

  private void countPath(
      List<FlowStats> sums, TimelineMeter overTime, long sentNs, boolean ofDelivered) {
    if (paths.existsAt(sentNs)) {
      update(sums, sentNs, each -> each.onHadPath(ofDelivered));
      if (!ofDelivered) {
        overTime.onHadPath(sentNs);
      }
    }
  }

  private void update(List<FlowStats> sums, long sentNs, Consumer<FlowStats> change) {
    for (int span = 0; span < spans.size(); span++) {
      if (isIn(span, sentNs)) {
        change.accept(sums.get(span));
      }
    }
  }

  private boolean isIn(int span, long timeNs) {
    return span == 0 || spans.get(span).contains(timeNs);
  }
}
