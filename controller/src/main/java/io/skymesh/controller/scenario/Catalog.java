package io.skymesh.controller.scenario;

import java.util.Set;

/**
 * The protocols that a scenario may name.
 *
 * @param directionalOnly those of the routing protocols that cannot use an omni radio
 * @param positionReportBytes the length of the frame on which topology depends
 */
public record Catalog(
    Set<String> routing,
    Set<String> directionalOnly,
    Set<String> topology,
    int positionReportBytes) {}
