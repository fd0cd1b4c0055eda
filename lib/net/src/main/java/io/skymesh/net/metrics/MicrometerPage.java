package io.skymesh.net.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.skymesh.net.http.HttpServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;

/** The {@code /metrics} route of the controller and the emulator. */
public final class MicrometerPage implements HttpServer.Route {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** Micrometer has only weak references to the meters, so this list keeps them alive. */
  private final List<Meter> kept = new ArrayList<>();

  public void add(Meter meter) {
    kept.add(meter);
    String[] labels = meter.labels().toArray(String[]::new);
    ToDoubleFunction<Meter> value = read -> read.value().getAsDouble();
    if (meter.isCounter()) {
      FunctionCounter.builder(meter.name(), meter, value)
          .description(meter.help())
          .tags(labels)
          .register(registry);
    } else {
      Gauge.builder(meter.name(), meter, value)
          .description(meter.help())
          .tags(labels)
          .register(registry);
    }
  }

  @Override
  public CompletableFuture<HttpServer.Reply> get(Map<String, List<String>> query) {
    return CompletableFuture.completedFuture(
        new HttpServer.Reply(200, PlainPage.CONTENT_TYPE, registry.scrape()));
  }
}
