/**
 * Ad hoc on-demand distance vector routing, after RFC 3561. It is not public API. Section numbers
 * in this package are those of the RFC.
 */
@NullMarked
package io.skymesh.protocols.aodv;

import org.jspecify.annotations.NullMarked;
