/** Mesh in the Sky (Fu, 2008), on top of AODV. It is not public API. */
@NullMarked
package io.skymesh.protocols.mesh;

import org.jspecify.annotations.NullMarked;
