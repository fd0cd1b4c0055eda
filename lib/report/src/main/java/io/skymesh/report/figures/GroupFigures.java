package io.skymesh.report.figures;

import io.skymesh.core.metrics.Counter;
import io.skymesh.scenario.ExpectableFigure;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The figures of broadcast and multicast packets. They have no value where none was sent. */
final class GroupFigures {
  static final List<Figure> ALL =
      List.of(
          of(
              "groupSent",
              "broadcast and multicast packets sent",
              Counter.Better.HIGHER,
              sums -> (double) sums.counts().sent()),
          of(
              "groupReceived",
              "group packets received, once for each member",
              Counter.Better.HIGHER,
              sums -> (double) sums.counts().received()),
          of(
                  "groupDeliveryRatio",
                  "group packets received, of those sent to the members",
                  Counter.Better.HIGHER,
                  GroupSums::deliveryRatio)
              .labelled("Group delivery ratio (share of packets sent to members)")
              .between(0, 1)
              .printedIf(Double::isFinite),
          of(
                  "groupMeanHops",
                  "mean hops of group packets",
                  Counter.Better.LOWER,
                  GroupSums::meanHops)
              .labelled("Mean path length of group packets (hops)"),
          of(
                  "groupMeanDelayMs",
                  "mean delay of group packets, ms",
                  Counter.Better.LOWER,
                  GroupSums::meanDelayMs)
              .labelled("Mean delay of group packets (ms)"));

  private GroupFigures() {}

  private static Figure of(
      String key, String title, Counter.Better better, ToDoubleFunction<GroupSums> formula) {
    return Figure.of(
            key,
            title,
            better,
            run ->
                run.groups().counts().sent() == 0
                    ? Double.NaN
                    : formula.applyAsDouble(run.groups()))
        .onlyOf(ExpectableFigure.Extent.SPAN);
  }
}
