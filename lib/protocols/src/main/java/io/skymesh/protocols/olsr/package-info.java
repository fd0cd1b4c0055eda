/** Optimized link state routing, after RFC 3626. Internal. */
@NullMarked
package io.skymesh.protocols.olsr;

import org.jspecify.annotations.NullMarked;
