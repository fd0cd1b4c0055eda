/** Geometry that the position-based routing protocols share. Internal. */
@NullMarked
package io.skymesh.protocols.geographic;

import org.jspecify.annotations.NullMarked;
