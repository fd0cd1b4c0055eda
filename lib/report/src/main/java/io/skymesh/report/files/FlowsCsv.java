package io.skymesh.report.files;

import io.skymesh.core.Text;
import io.skymesh.report.Report;
import java.util.List;

/** The flows of a report as a table. */
public final class FlowsCsv {
  private FlowsCsv() {}

  public static String of(List<Report.FlowResult> flows) {
    StringBuilder text =
        new StringBuilder("from,to,kind,sent,reachable,delivered,mean_hops,mean_delay_ms\n");
    for (Report.FlowResult flow : flows) {
      boolean any = flow.delivered() > 0;
      text.append(
          Text.format(
              "%s,%s,%s,%d,%d,%d,%s,%s\n",
              Text.csvCell(flow.from()),
              Text.csvCell(flow.to()),
              flow.kind(),
              flow.sent(),
              flow.reachable(),
              flow.delivered(),
              any ? Text.number(flow.meanHops()) : "",
              any ? Text.number(flow.meanDelayMs()) : ""));
    }
    return text.toString();
  }
}
