/** Ad hoc on-demand distance vector routing, after RFC 3561. Internal. */
@NullMarked
package io.skymesh.protocols.aodv;

import org.jspecify.annotations.NullMarked;
