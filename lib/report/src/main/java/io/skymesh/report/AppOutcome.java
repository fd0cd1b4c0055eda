package io.skymesh.report;

/**
 * How one of the scenario's apps ended. Times are scenario time.
 *
 * @param app its place among the scenario's apps
 * @param ending in words, such as "ended at 3.0 s with status 1"
 */
public record AppOutcome(int app, double startedS, double endedS, boolean failed, String ending) {}
