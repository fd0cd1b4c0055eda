/** Positions on the WGS84 ellipsoid, and the predicates that topology and routing share. */
@NullMarked
package io.skymesh.core.geo;

import org.jspecify.annotations.NullMarked;
