package io.skymesh.protocols.topology;

/** A link between two members of a {@link Community}, named by their places in its list. */
public record Edge(int a, int b) {}
