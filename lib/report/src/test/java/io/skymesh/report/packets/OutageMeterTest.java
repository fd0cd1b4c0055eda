package io.skymesh.report.packets;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.scenario.TimeSpan;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class OutageMeterTest {
  private static final TimeSpan RUN = new TimeSpan(0, 1_000);

  /** The definition, tried on every pair of offers. */
  private static long longest(List<Long> offers, List<Long> arrivals, TimeSpan span) {
    long longest = -1;
    for (long first : offers.stream().filter(offer -> offer < span.endNs()).toList()) {
      for (long last : offers.stream().filter(offer -> offer >= span.startNs()).toList()) {
        if (arrivals.stream().noneMatch(arrival -> arrival > first && arrival <= last)) {
          longest =
              Math.max(longest, Math.min(last, span.endNs()) - Math.max(first, span.startNs()));
        }
      }
    }
    return longest;
  }

  @Test
  void theLongestOutageIsTheSameInWhateverOrderTheTwoEndsReport() {
    Random random = new Random(5);
    for (int round = 0; round < 300; round++) {
      List<Long> offers = random.longs(random.nextInt(30), 0, 1_000).sorted().boxed().toList();
      List<Long> arrivals = random.longs(random.nextInt(15), 0, 1_000).sorted().boxed().toList();
      List<TimeSpan> spans = List.of(RUN, new TimeSpan(300, 700));
      OutageMeter meter = new OutageMeter(spans);
      for (int offer = 0, arrival = 0; offer < offers.size() || arrival < arrivals.size(); ) {
        if (arrival == arrivals.size() || (offer < offers.size() && random.nextBoolean())) {
          meter.onOffer(offers.get(offer++), arrival == 0 ? 0 : arrivals.get(arrival - 1));
        } else {
          meter.onArrival(arrivals.get(arrival++));
        }
        meter.outages(0);
      }
      for (int span = 0; span < spans.size(); span++) {
        TimeSpan found = meter.outages(Long.MAX_VALUE).get(span).longest();
        assertThat(found == null ? -1 : found.lengthNs())
            .isEqualTo(longest(offers, arrivals, spans.get(span)));
      }
    }
  }

  @Test
  void aDestinationThatHasNotReportedYetCausesNoOutage() {
    OutageMeter meter = new OutageMeter(List.of(RUN));
    LongStream.of(100, 200, 300, 400).forEach(timeNs -> meter.onOffer(timeNs, 0));
    assertThat(meter.outages(250).getFirst().longest()).isEqualTo(new TimeSpan(100, 200));
    assertThat(meter.outages(1_000).getFirst().open()).isEqualTo(new TimeSpan(100, 400));
  }
}
