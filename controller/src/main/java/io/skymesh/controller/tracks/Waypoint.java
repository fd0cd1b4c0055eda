package io.skymesh.controller.tracks;

import io.skymesh.core.geo.GeoPoint;

/** A position at a time. */
public record Waypoint(long timeNs, GeoPoint point) {}
