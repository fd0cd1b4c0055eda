package io.skymesh.report.map;

import java.util.List;

/**
 * What the map shows at one instant. There are thousands of rows, so each is only a list of
 * numbers. A node is given as its index among the run's ids.
 *
 * @param nodes rows of node, latitude, longitude, altitude in metres, heading and speed in m/s
 * @param links rows of two nodes, the ordinal of a {@link
 *     io.skymesh.core.control.LinkSnapshot.State}, bits per second and the share of frames lost
 * @param weather rows of latitude, longitude and radius in metres
 * @param jamming rows of latitude, longitude, radius in metres and the share of frames lost
 */
public record MapFrame(
    double timeS,
    List<List<Number>> nodes,
    List<List<Number>> links,
    List<List<Number>> weather,
    List<List<Number>> jamming) {}
