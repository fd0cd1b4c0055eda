package io.skymesh.net.metrics;

import java.util.List;

/**
 * One series.
 *
 * @param name in words with dots between, and without the {@code total} of a counter
 * @param labels names and values in turn
 */
public record Meter(
    String name,
    String help,
    boolean isCounter,
    List<String> labels,
    java.util.function.DoubleSupplier value) {}
