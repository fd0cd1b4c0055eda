package io.skymesh.controller.live.orders;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.motion.MotionState;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.page.Annotation;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Keeps the orders that have been carried out: as they were sent for the report, and in words for
 * its page.
 */
public final class OrderLog {
  private static final int MAX_ORDERS = 10_000;

  private final Scenario scenario;
  private final List<Report.Order> orders = new ArrayList<>();
  private final List<Annotation> annotations = new ArrayList<>();
  private int faultChanges;

  OrderLog(Scenario scenario) {
    this.scenario = scenario;
  }

  public List<Report.Order> orders() {
    return List.copyOf(orders);
  }

  public List<Annotation> annotations() {
    return List.copyOf(annotations);
  }

  /** How often the run has been changed, by an order or by starting or ending a live fault. */
  public int changes() {
    return orders.size() + faultChanges;
  }

  void requireRoom() {
    if (orders.size() >= MAX_ORDERS) {
      throw new BadInputException(
          Text.format(
              "over the limit of %,d orders in a run; nodes that are moved often can follow a feed,"
                  + " with 'live: stream'",
              MAX_ORDERS));
    }
  }

  void onFaultChange() {
    faultChanges++;
  }

  Report.Order move(int node, long atNs, String text) {
    annotate(
        Annotation.Kind.MOVE, atNs, id(node) + " steered: " + course(node, atNs), List.of(node));
    return add("move", atNs, text);
  }

  Report.Order addNode(int node, long atNs, String text) {
    annotate(
        Annotation.Kind.ORDER, atNs, id(node) + " added: " + course(node, atNs), List.of(node));
    return add("node " + id(node), atNs, text);
  }

  void startFlow(Flow flow, String text) {
    annotate(flow, flow.startNs(), "started at " + Text.bitRate(flow.traffic().meanRateBps()));
    add("flow", flow.startNs(), text);
  }

  void stopFlow(Flow flow) {
    annotate(flow, flow.stopNs(), "ended");
    add("stop flow " + flow.id(), flow.stopNs(), "");
  }

  Report.Order pause(boolean paused, long atNs) {
    annotate(Annotation.Kind.ORDER, atNs, paused ? "paused" : "resumed", List.of());
    return add(paused ? "pause" : "resume", atNs, "");
  }

  /** A node reaches a new place 1 ns after the order. */
  private String course(int node, long atNs) {
    MotionState motion =
        Objects.requireNonNull(MotionState.at(scenario.segments().get(node), atNs + 1));
    return Text.format(
        "at %.4f, %.4f, heading %.0f° at %.1f m/s",
        motion.point().latDeg(), motion.point().lonDeg(), motion.headingDeg(), motion.speedMps());
  }

  private void annotate(Flow flow, long atNs, String what) {
    annotate(
        Annotation.Kind.ORDER,
        atNs,
        Text.format("flow %d, %s > %s, %s", flow.id(), id(flow.from()), id(flow.to()), what),
        List.of(flow.from(), flow.to()));
  }

  private void annotate(Annotation.Kind kind, long atNs, String text, List<Integer> nodes) {
    annotations.add(
        new Annotation(kind, Nanos.toSeconds(atNs), Nanos.toSeconds(atNs), text, nodes));
  }

  private Report.Order add(String kind, long atNs, String text) {
    orders.add(new Report.Order(kind, Nanos.toSeconds(atNs), text.strip()));
    return orders.getLast();
  }

  private String id(int node) {
    return scenario.nodes().get(node).id();
  }
}
