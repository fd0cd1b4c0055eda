package io.skymesh.protocols.routing;

import io.skymesh.core.geo.Fix;

/** A node at the other end of a locked terminal, and its position in this epoch. */
public record Neighbour(int address, Fix position) {}
