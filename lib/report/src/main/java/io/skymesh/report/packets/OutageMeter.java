package io.skymesh.report.packets;

import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.TimeSpan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the spans in which one flow offered packets and none arrived.
 *
 * <pre>
 * offers     o   o   o   o   o   o   o
 * arrivals    a   a               a   a
 * outage             |-----------|
 * </pre>
 *
 * <p>An outage runs from the first offer after an arrival to the last offer before the next
 * arrival. So a flow that is idle has none. The two ends report at different times, so each kind of
 * event waits until the other end's events have caught up.
 */
public final class OutageMeter {
  private static final long DEAD_AFTER_NS = 2 * Nanos.SECOND;

  private final List<TimeSpan> spans;
  private final LongQueue offersNs = new LongQueue();
  private final LongQueue arrivalsNs = new LongQueue();
  private final Outages[] outages;

  /**
   * The outages within one span of the run.
   *
   * @param longest null if the flow offered nothing, and no outage reaches into the span
   * @param open the outage that no arrival has ended, if there is one
   */
  public record Outages(@Nullable TimeSpan longest, @Nullable TimeSpan open) {
    static final Outages NONE = new Outages(null, null);

    /** The length of the longest outage of some flows, or NaN if none has offered anything. */
    public static double longestS(Stream<Outages> flows) {
      return flows
          .flatMap(flow -> Stream.ofNullable(flow.longest()))
          .mapToDouble(outage -> Nanos.toSeconds(outage.lengthNs()))
          .max()
          .orElse(Double.NaN);
    }

    /** Whether the flow has offered packets for a while since its last arrival. */
    public boolean isDead() {
      return open != null && open.lengthNs() >= DEAD_AFTER_NS;
    }

    /** Takes the part of the present outage that lies within the span, if there is one. */
    Outages during(TimeSpan present, TimeSpan span) {
      if (present.startNs() >= span.endNs() || present.endNs() < span.startNs()) {
        return this;
      }
      TimeSpan outage = present.within(span);
      return new Outages(
          longest == null || outage.lengthNs() > longest.lengthNs() ? outage : longest, outage);
    }

    Outages afterArrival() {
      return open == null ? this : new Outages(longest, null);
    }
  }

  /** The first span must be the whole run. */
  OutageMeter(List<TimeSpan> spans) {
    this.spans = spans;
    outages = new Outages[spans.size()];
    Arrays.fill(outages, Outages.NONE);
  }

  /** Takes an offer, and the time before which the destination has reported every arrival. */
  void onOffer(long timeNs, long arrivalsKnownNs) {
    offersNs.add(timeNs);
    merge(arrivalsKnownNs);
  }

  void onArrival(long timeNs) {
    arrivalsNs.add(timeNs);
    merge(Long.MIN_VALUE);
  }

  /** The outages in each span, as they would be if the run ended now. */
  List<Outages> outages(long arrivalsKnownNs) {
    OutageMeter last = new OutageMeter(spans);
    offersNs.stream().forEach(last.offersNs::add);
    arrivalsNs.stream().forEach(last.arrivalsNs::add);
    System.arraycopy(outages, 0, last.outages, 0, outages.length);
    last.merge(arrivalsKnownNs);
    return Stream.of(last.outages)
        .map(each -> last.arrivalsNs.isEmpty() ? each : each.afterArrival())
        .toList();
  }

  private void merge(long arrivalsKnownNs) {
    while (!offersNs.isEmpty()) {
      long offerNs = offersNs.first();
      if (!arrivalsNs.isEmpty() && arrivalsNs.first() <= offerNs) {
        arrivalsNs.removeFirst();
        Arrays.setAll(outages, span -> outages[span].afterArrival());
      } else if (!arrivalsNs.isEmpty() || offerNs < arrivalsKnownNs) {
        offersNs.removeFirst();
        TimeSpan open = outages[0].open();
        TimeSpan present = new TimeSpan(open == null ? offerNs : open.startNs(), offerNs);
        Arrays.setAll(outages, span -> outages[span].during(present, spans.get(span)));
      } else {
        return;
      }
    }
  }
}
