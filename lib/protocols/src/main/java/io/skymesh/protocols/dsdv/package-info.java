/**
 * Destination-sequenced distance vector routing (Perkins and Bhagwat, 1994). It is not public API.
 */
@NullMarked
package io.skymesh.protocols.dsdv;

import org.jspecify.annotations.NullMarked;
