/** The degree-constrained Gabriel graph (Newton, 2017). Internal. */
@NullMarked
package io.skymesh.protocols.dcgg;

import org.jspecify.annotations.NullMarked;
