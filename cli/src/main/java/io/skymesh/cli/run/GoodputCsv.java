package io.skymesh.cli.run;

import io.skymesh.controller.report.Goodput;
import io.skymesh.core.Words;
import java.util.List;

/** Goodput over time as a table: a row for each service and interval. */
final class GoodputCsv {
  private GoodputCsv() {}

  static String of(List<Goodput> all) {
    StringBuilder text = new StringBuilder("time_s,from,to,protocol,port,bits_per_s\n");
    for (Goodput series : all) {
      String service =
          String.join(
              ",",
              Words.csvCell(series.from()),
              Words.csvCell(series.to()),
              series.protocol(),
              Integer.toString(series.port()));
      for (int i = 0; i < series.bitsPerS().size(); i++) {
        text.append(
            Words.format(
                "%.0f,%s,%d\n", i * series.intervalS(), service, series.bitsPerS().get(i)));
      }
    }
    return text.toString();
  }
}
