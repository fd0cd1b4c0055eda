package io.skymesh.runtime.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skymesh.channel.ChannelMeters;
import io.skymesh.controller.http.TotalsMeters;
import io.skymesh.core.DropReason;
import io.skymesh.core.Json;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.node.NodeMeters;
import io.skymesh.report.Report;
import io.skymesh.report.stats.RunStats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The metrics pages of all roles of a run, scraped and parsed as Prometheus would. */
public final class MetricsPages {
  private static final Pattern SAMPLE = Pattern.compile("(\\w+)(\\{.*})? (\\S+)");

  private final List<Sample> samples = new ArrayList<>();

  /** One line of a page. */
  public record Sample(String name, String labels, double value) {}

  /** Each role registers its meters before it has counted anything, as it does in a real run. */
  public MetricsPages(RunConfig config, List<ChannelStats> shards, List<NodeStats> nodes) {
    for (ChannelStats shard : shards) {
      scrape(page -> ChannelMeters.register(page, ChannelStats.ZERO).publish(shard));
    }
    NodeStats zero = new NodeStats(CounterValues.ZERO, Map.of(), null, false, null);
    for (int address = 0; address < nodes.size(); address++) {
      String id = "n" + address;
      NodeStats node = nodes.get(address);
      scrape(page -> NodeMeters.register(page, id, config, zero).publish(node));
    }
    scrape(
        page ->
            new TotalsMeters(page)
                .publish(new RunStats(ChannelStats.of(shards), nodes, List.of()), true));
  }

  private void scrape(Consumer<Consumer<Meter>> role) {
    MicrometerPage page = new MicrometerPage();
    role.accept(page::add);
    page.get(Map.of())
        .join()
        .body()
        .lines()
        .map(SAMPLE::matcher)
        .filter(Matcher::matches)
        .map(
            line ->
                new Sample(
                    line.group(1),
                    Objects.toString(line.group(2), ""),
                    Double.parseDouble(line.group(3))))
        .forEach(samples::add);
  }

  public List<Sample> samples() {
    return samples;
  }

  /** The values of the series whose name matches a pattern, and whose labels contain a text. */
  public DoubleStream values(String namePattern, String label) {
    return samples.stream()
        .filter(sample -> sample.name().matches(namePattern) && sample.labels().contains(label))
        .mapToDouble(Sample::value);
  }

  /** What a query for a counter over all the roles that serve it gives. */
  public double total(Counter counter) {
    String roles =
        switch (counter.servedBy()) {
          case NODES -> "node";
          case CHANNEL -> "channel";
          case NODES_AND_CHANNEL -> "(node|channel)";
          case CONTROLLER -> "controller";
        };
    String label =
        counter.labels().isEmpty()
            ? ""
            : counter.labels().get(0) + "=\"" + counter.labels().get(1) + "\"";
    DoubleStream values =
        values(
            "skymesh_"
                + roles
                + "_"
                + counter.metricName().replace('.', '_')
                + (counter.isGauge() ? "" : "_total"),
            label);
    return values
        .reduce(counter.combination() == Counter.Combination.MAX ? Math::max : Double::sum)
        .orElseThrow();
  }

  /** The packets that roles have dropped for a reason. The roles are given as a pattern. */
  public double dropped(String roles, String reason) {
    return values("skymesh_(" + roles + ")_packets_dropped_total", "reason=\"" + reason + "\"")
        .sum();
  }

  /** Checks every counter, drop reason and protocol counter of a report against the pages. */
  public void assertAgreeWith(Report report) throws IOException {
    JsonNode json = Json.read(Json.compact(report), JsonNode.class);
    for (Counter counter : Counter.values()) {
      counter
          .figure()
          .ifPresent(
              figure ->
                  assertThat(total(counter))
                      .as(figure.key())
                      .isEqualTo(
                          counter
                              .unit()
                              .toMetric(
                                  json.at("/" + figure.reportField().replace('.', '/'))
                                      .asDouble())));
    }
    double modelDrops = 0;
    for (DropReason reason : EnumSet.complementOf(EnumSet.of(DropReason.HOST_DROP))) {
      double reported = report.packets().dropped().get(reason.label());
      double diedOut =
          reason == DropReason.NO_ROUTE
              ? values("skymesh_controller_packets_died_out_total", "").sum()
              : 0;
      assertThat(dropped("node|channel", reason.label()) + diedOut)
          .as(reason.label())
          .isEqualTo(reported);
      modelDrops += reported;
    }
    assertThat(values("skymesh_controller_packets_in_flight", ""))
        .containsExactly((double) report.packets().inFlight());
    assertThat(values("skymesh_controller_packets_dropped_total", "")).containsExactly(modelDrops);
    assertThat(values("skymesh_controller_packets_host_dropped_total", ""))
        .containsExactly((double) report.packets().dropped().get("host_drop"));
    assertThat(values("skymesh_controller_packets_delivered_total", ""))
        .containsExactly((double) report.packets().delivered());
    report
        .counters()
        .forEach(
            (name, count) ->
                assertThat(
                        values("skymesh_controller_protocol_events_total", "name=\"" + name + "\""))
                    .containsExactly((double) count));
  }
}
