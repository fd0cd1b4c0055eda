package io.skymesh.report.page;

import io.skymesh.core.Text;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The report page's table of the receivers of broadcast and multicast packets, the worst first. */
final class GroupTable {
  /** {@code report.json} has the rest. */
  private static final int MAX_ROWS = 200;

  private record Member(GroupResult group, GroupResult.Receiver receiver) {}

  private GroupTable() {}

  static String of(Report report) {
    List<Member> members =
        report.groups().stream()
            .flatMap(
                group -> group.receivers().stream().map(receiver -> new Member(group, receiver)))
            .sorted(
                Comparator.comparingDouble(
                    member -> (double) member.receiver().received() / member.receiver().expected()))
            .toList();
    Stream<Html.Row> unheard =
        report.groups().stream()
            .filter(group -> group.receivers().isEmpty())
            .map(
                group ->
                    new Html.Row(
                        List.of(
                            group.address(),
                            "no other node had joined",
                            ReportTables.count(group.sent()),
                            "",
                            "",
                            "",
                            "")));
    return Html.table(
        "groups",
        members.size() > MAX_ROWS
            ? Text.format(
                "Broadcast and multicast: the worst %d of %,d receivers", MAX_ROWS, members.size())
            : "Broadcast and multicast",
        "group,receiver,expected,received,share,mean hops,mean delay",
        Stream.concat(
            members.stream().limit(MAX_ROWS).map(GroupTable::row), unheard.limit(MAX_ROWS)));
  }

  private static Html.Row row(Member member) {
    GroupResult.Receiver receiver = member.receiver();
    return new Html.Row(
        List.of(
            member.group().address(),
            receiver.node(),
            ReportTables.count(receiver.expected()),
            ReportTables.count(receiver.received()),
            Text.percent(receiver.received(), receiver.expected()),
            receiver.meanHops() == null ? "" : Text.format("%.1f", receiver.meanHops()),
            RequestTable.ms(receiver.meanDelayMs())));
  }
}
