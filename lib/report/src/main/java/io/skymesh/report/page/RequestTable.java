package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.report.FlowResult;
import io.skymesh.report.Report;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The report page's table of the flows of requests. Those that completed the least come first. */
final class RequestTable {
  /** {@code flows.csv} has the rest. */
  private static final int MAX_ROWS = 200;

  private RequestTable() {}

  static String of(Report report) {
    List<FlowResult> flows =
        report.flows().stream().filter(flow -> flow.requests() != null).toList();
    return Html.table(
        "requests",
        flows.size() > MAX_ROWS
            ? Text.format("Requests: the worst %d of %,d flows", MAX_ROWS, flows.size())
            : "Requests",
        "from,to,sent,completed,share,mean completion,p50,p99",
        flows.stream()
            .sorted(Comparator.comparingDouble(RequestTable::completedShare))
            .limit(MAX_ROWS)
            .map(RequestTable::row));
  }

  /** A flow that sent nothing comes last. */
  private static double completedShare(FlowResult flow) {
    FlowResult.Requests requests = Objects.requireNonNull(flow.requests());
    return requests.sent() == 0 ? 2 : (double) requests.completed() / requests.sent();
  }

  private static Html.Row row(FlowResult flow) {
    FlowResult.Requests requests = Objects.requireNonNull(flow.requests());
    return new Html.Row(
        List.of(
            flow.from(),
            flow.to(),
            ReportTables.count(requests.sent()),
            ReportTables.count(requests.completed()),
            requests.sent() == 0 ? "" : Text.percent(requests.completed(), requests.sent()),
            ms(requests.meanCompletionMs()),
            ms(requests.p50CompletionMs()),
            ms(requests.p99CompletionMs())));
  }

  static String ms(@Nullable Double timeMs) {
    return timeMs == null ? "" : Text.format("%.2f ms", timeMs);
  }
}
