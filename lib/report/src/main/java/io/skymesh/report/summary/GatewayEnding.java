package io.skymesh.report.summary;

import io.skymesh.core.Text;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Report;
import java.util.Objects;

/** How a transfer or a gateway ended, in words that follow its name. */
public record GatewayEnding(Outcome.Level level, String text) {
  /** A transfer has not failed just because the run ended early. */
  public static GatewayEnding of(GatewayResult gateway, Report report) {
    Double startS = gateway.startS();
    if (!report.incomplete() || startS == null || gateway.reset() > 0 || gateway.endS() != null) {
      return of(gateway);
    }
    return new GatewayEnding(
        Outcome.Level.NOTE, startS >= report.measuredS() ? "had not started" : "was still running");
  }

  /** How it ended in a run that reached its end. */
  public static GatewayEnding of(GatewayResult gateway) {
    String cause =
        gateway.lastFailure() == null ? "" : " (" + Text.printable(gateway.lastFailure()) + ")";
    long gaps = gateway.out().gaps() + gateway.back().gaps();
    if (!gateway.kind().equals(GatewayResult.TRANSFER)) {
      if (gateway.reset() > 0) {
        return new GatewayEnding(
            Outcome.Level.FAILED,
            Text.format(
                "reset %,d of %s%s",
                gateway.reset(), Text.count(gateway.connections(), "connection"), cause));
      }
      return gaps > 0
          ? new GatewayEnding(Outcome.Level.WARNING, "left " + Text.count(gaps, "gap"))
          : new GatewayEnding(
              Outcome.Level.NOTE, gateway.connections() == 0 ? "was not used" : "had no resets");
    }
    String bytes =
        Text.format("%,d of %,d bytes", gateway.out().delivered(), gateway.offeredBytes());
    if (gateway.deliveredShare() >= 1) {
      return new GatewayEnding(
          Outcome.Level.MET,
          Text.format("finished at %.2f s", Objects.requireNonNullElse(gateway.endS(), 0.0))
              + (gateway.reset() > 0 ? ", and was then reset" + cause : ""));
    }
    if (gateway.reset() > 0) {
      return new GatewayEnding(Outcome.Level.FAILED, "was reset after " + bytes + cause);
    }
    return gateway.endS() == null
        ? new GatewayEnding(Outcome.Level.FAILED, "did not finish: " + bytes + " arrived")
        : new GatewayEnding(
            Outcome.Level.WARNING, "ended with " + bytes + ", and " + Text.count(gaps, "gap"));
  }
}
