package io.skymesh.protocols.pointing;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.geo.Vec3;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HeardReportsTest {
  private static PositionReport report(int address, long timeNs) {
    return new PositionReport(address, 3, timeNs, new Vec3(1, 0, 0), 0, Vec3.ZERO, 0);
  }

  @Test
  void keepsTheLatestReportOfEachNodeHoweverLongItGoesWithoutAPlan() {
    Random random = new Random(4);
    HeardReports heard = new HeardReports();
    Map<Integer, HeardReport> latest = new TreeMap<>();
    for (int step = 0; step < 20_000; step++) {
      HeardReport next = new HeardReport(report(random.nextInt(90), step + random.nextInt(200)));
      heard.put(next);
      latest.merge(next.address, next, (old, fresh) -> fresh.timeNs > old.timeNs ? fresh : old);
      int asked = random.nextInt(100);
      assertThat(heard.of(asked)).isSameAs(latest.get(asked));
      if (random.nextInt(300) == 0) {
        long sinceNs = step - 50;
        heard.replace(heard.snapshot().latestSince(sinceNs));
        latest.values().removeIf(report -> report.timeNs < sinceNs);
        assertThat(heard.snapshot().latestSince(Long.MIN_VALUE))
            .containsExactlyElementsOf(latest.values());
      }
    }
  }

  @Test
  void aDecodedReportIsSharedOnlyForTheSameSenderAndBytes() {
    byte[] frame = report(7, 100).bytes();
    assertThat(HeardReport.read(7, frame).timeNs).isEqualTo(100);
    assertThat(HeardReport.read(7 + 1_024, frame)).isNull();
    frame[11]++;
    assertThat(HeardReport.read(7, frame).timeNs).isEqualTo(101);
  }
}
