package io.skymesh.net.metrics;

import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * One time series of a metrics page.
 *
 * @param name words with dots between them, without the {@code total} of a counter
 * @param labels the labels' names and values in turn
 */
public record Meter(
    String name, String help, boolean isCounter, List<String> labels, DoubleSupplier value) {}
