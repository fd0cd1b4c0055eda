package io.skymesh.report.summary;

import io.skymesh.core.Text;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import java.util.List;
import java.util.stream.Stream;

/** The summary's lines on broadcast and multicast packets. */
final class GroupSummary {
  private static final int MAX_GROUPS = 4;

  private GroupSummary() {}

  static List<String> of(Report report) {
    List<GroupResult> groups = report.groups();
    Stream<String> rest =
        groups.size() > MAX_GROUPS
            ? Stream.of(Text.format("and %,d more in the report", groups.size() - MAX_GROUPS))
            : Stream.empty();
    return Stream.concat(
            groups.stream()
                .limit(MAX_GROUPS)
                .map(group -> line(group) + afterWarmup(group, report)),
            rest)
        .toList();
  }

  private static String afterWarmup(GroupResult group, Report report) {
    Double ratio = group.deliveryRatio();
    return report.warmupS() > 0 && ratio != null
        ? Text.format("; %.2f%% after the warm-up", Math.floor(ratio * 1e4) / 100)
        : "";
  }

  private static String line(GroupResult group) {
    String sent = Text.format("%s: %,d sent", group.address(), group.sent());
    return group.receivers().isEmpty()
        ? sent + ", and no other node had joined"
        : Text.format(
            "%s; %s got %,d of %,d (%s)",
            sent,
            Text.count(group.receivers().size(), "receiver"),
            group.received(),
            group.expected(),
            Text.percent(group.received(), group.expected()));
  }
}
