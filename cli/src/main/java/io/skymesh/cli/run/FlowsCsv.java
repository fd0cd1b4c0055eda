package io.skymesh.cli.run;

import io.skymesh.controller.report.Report;
import io.skymesh.core.Words;
import java.util.List;

/** The flows of a report as a table. */
final class FlowsCsv {
  private FlowsCsv() {}

  static String of(List<Report.FlowResult> flows) {
    StringBuilder text =
        new StringBuilder("from,to,kind,sent,reachable,delivered,mean_hops,mean_delay_ms\n");
    for (Report.FlowResult flow : flows) {
      boolean any = flow.delivered() > 0;
      text.append(
          Words.format(
              "%s,%s,%s,%d,%d,%d,%s,%s\n",
              Words.csvCell(flow.from()),
              Words.csvCell(flow.to()),
              flow.kind(),
              flow.sent(),
              flow.reachable(),
              flow.delivered(),
              any ? Words.number(flow.meanHops()) : "",
              any ? Words.number(flow.meanDelayMs()) : ""));
    }
    return text.toString();
  }
}
