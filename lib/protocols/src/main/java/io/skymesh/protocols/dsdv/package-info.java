/** Destination-sequenced distance vector routing (Perkins and Bhagwat, 1994). Internal. */
@NullMarked
package io.skymesh.protocols.dsdv;

import org.jspecify.annotations.NullMarked;
