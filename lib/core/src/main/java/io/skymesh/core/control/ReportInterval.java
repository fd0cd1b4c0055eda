package io.skymesh.core.control;

/**
 * How often a role refreshes its metrics and reports to the controller, in seconds of real time.
 *
 * @param renewS the time between two heartbeats, each of which renews the metrics. It divides the
 *     usual scrape intervals.
 * @param renewals how many renewals there are for each report to the controller
 * @param phase the share of {@link #reportS} that passes before the first report
 */
public record ReportInterval(int renewS, int renewals, double phase) {
  /**
   * Each wake-up costs a daemon's process half a millisecond, so the daemons of a large run wake
   * less often.
   */
  private static final int MAX_RENEWAL_S = 5;

  /** Until time starts, a report only keeps the clock's offset fresh. */
  public static final int WAITING_REPORT_S = 30;

  /** The intervals of a role that is to report at most once in the given number of seconds. */
  public static ReportInterval of(int seconds) {
    int renewS = seconds == 1 ? 1 : seconds <= 3 ? 3 : MAX_RENEWAL_S;
    return new ReportInterval(renewS, Math.ceilDiv(seconds, renewS), 0);
  }

  public ReportInterval withPhase(double share) {
    return new ReportInterval(renewS, renewals, share);
  }

  public int reportS() {
    return renewS * renewals;
  }

  public long firstRenewalMs() {
    return firstReportMs() % (1_000L * renewS);
  }

  /** Whether a renewal, counted from 0, is also a report. */
  public boolean reportsAt(long renewal) {
    return renewal % renewals == firstReportMs() / (1_000L * renewS);
  }

  private long firstReportMs() {
    return (long) (phase * 1_000 * reportS());
  }
}
