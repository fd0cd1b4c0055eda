package io.skymesh.report.figures;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import io.skymesh.scenario.ExpectableFigure;
import java.util.Objects;

/** The single numbers by which runs are compared, and of which a scenario can expect something. */
public enum Figure implements ExpectableFigure {
  DELIVERY_RATIO("deliveryRatio", "delivered, of those sent", true),
  REACHABLE_RATIO("reachableRatio", "delivered, of those that had a path", true),
  DELIVERED("delivered", "packets delivered", true),
  MEAN_HOPS("meanHops", "mean hops", false),
  MEAN_DELAY("meanDelayMs", "mean delay, ms", false),
  P99_DELAY("p99DelayMs", "delay at the 99th percentile, ms", false),
  DATA_FRAMES("dataFrames", "data frames", false),
  CONTROL_FRAMES("controlFrames", "control frames", false),
  CONTROL_SHARE("controlShare", "control's share of the bytes on the air", false),
  REPOINTINGS("repointings", "turns of terminals", false),
  GOODPUT("goodputBps", "goodput of applications, bit/s", true),
  TRANSFER_RATIO("transferRatio", "delivered, of the first transfer", true),
  FIRST_DATA("firstDataMs", "time to the transfer's first data, ms", false),
  LAST_DATA("lastDataS", "time to the transfer's last data, s", false),
  SLOWDOWN("slowdown", "real seconds for each scenario second", false);

  private final String key;
  private final String title;
  private final boolean moreIsBetter;

  Figure(String key, String title, boolean moreIsBetter) {
    this.key = key;
    this.title = title;
    this.moreIsBetter = moreIsBetter;
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public boolean moreIsBetter() {
    return moreIsBetter;
  }

  @Override
  public double min() {
    return this == SLOWDOWN ? 1 : 0;
  }

  @Override
  public double max() {
    return key.matches(".*(Ratio|Share)") ? 1 : Integer.MAX_VALUE;
  }

  /** NaN if the run has nothing to measure it by. */
  public double of(Report report) {
    Report.Packets packets = report.packets();
    boolean any = packets.delivered() > 0;
    ChannelStats.Frames frames = report.frames();
    return switch (this) {
      case DELIVERY_RATIO -> ratio(packets.delivered(), packets.sent());
      case REACHABLE_RATIO -> ratio(packets.delivered(), packets.reachable());
      case DELIVERED -> (double) packets.delivered();
      case MEAN_HOPS -> any ? report.hops().mean() : Double.NaN;
      case MEAN_DELAY -> any ? report.delayMs().mean() : Double.NaN;
      case P99_DELAY -> any ? report.delayMs().p99() : Double.NaN;
      case DATA_FRAMES -> (double) frames.data();
      case CONTROL_FRAMES -> (double) frames.control();
      case CONTROL_SHARE ->
          ratio(frames.controlBytes(), frames.controlBytes() + frames.dataBytes());
      case REPOINTINGS -> (double) report.repointings();
      case SLOWDOWN -> report.fidelity().slowdown();
      case GOODPUT ->
          report.flows().stream().anyMatch(flow -> flow.kind().equals("apps"))
                  && !report.runtime().equals("sim")
              ? 8.0
                  * (double) report.goodput().stream().mapToLong(Goodput::bytes).sum()
                  / report.durationS()
              : Double.NaN;
      case TRANSFER_RATIO, FIRST_DATA, LAST_DATA ->
          report.gateways().isEmpty() ? Double.NaN : of(report.gateways().getFirst());
    };
  }

  private double of(GatewayResult transfer) {
    if (this == TRANSFER_RATIO) {
      return ratio(transfer.out().delivered(), transfer.out().sent());
    }
    Double atS = this == FIRST_DATA ? transfer.out().firstS() : transfer.out().lastS();
    return atS == null
        ? Double.NaN
        : (atS - Objects.requireNonNullElse(transfer.startS(), 0.0))
            * (this == FIRST_DATA ? 1e3 : 1);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? Double.NaN : (double) part / whole;
  }
}
