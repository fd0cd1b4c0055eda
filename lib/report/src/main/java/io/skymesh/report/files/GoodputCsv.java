package io.skymesh.report.files;

import io.skymesh.core.Text;
import io.skymesh.report.Goodput;
import java.util.List;

/** Goodput over time as a table: a row for each service and interval. */
public final class GoodputCsv {
  private GoodputCsv() {}

  public static String of(List<Goodput> all) {
    StringBuilder text = new StringBuilder("time_s,from,to,protocol,port,bits_per_s\n");
    for (Goodput series : all) {
      String service =
          String.join(
              ",",
              Text.csvCell(series.from()),
              Text.csvCell(series.to()),
              series.protocol(),
              Integer.toString(series.port()));
      for (int i = 0; i < series.bitsPerS().size(); i++) {
        text.append(
            Text.format("%.0f,%s,%d\n", i * series.intervalS(), service, series.bitsPerS().get(i)));
      }
    }
    return text.toString();
  }
}
