/** Quantities with units, as users write them. */
@NullMarked
package io.skymesh.core.units;

import org.jspecify.annotations.NullMarked;
