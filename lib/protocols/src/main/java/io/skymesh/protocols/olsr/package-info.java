/**
 * Optimized link state routing, after RFC 3626. It is not public API. Section numbers in this
 * package are those of the RFC.
 */
@NullMarked
package io.skymesh.protocols.olsr;

import org.jspecify.annotations.NullMarked;
