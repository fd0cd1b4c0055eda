package io.skymesh.report.map;

import java.util.List;

/**
 * The sky at one instant. Rows are lists of numbers, as there are thousands; a node is named by its
 * place among the run's ids.
 *
 * @param nodes each: node, latitude, longitude, altitude in metres, heading, speed in m/s
 * @param links each: two nodes, a {@link Survey.State}, bits a second, the share of frames lost
 * @param weather each: latitude, longitude, radius in metres
 * @param jamming each: the same, and the loss
 */
public record MapFrame(
    double timeS,
    List<List<Number>> nodes,
    List<List<Number>> links,
    List<List<Number>> weather,
    List<List<Number>> jamming) {}
