/** Mesh in the Sky (Fu, 2008), on top of AODV. Internal. */
@NullMarked
package io.skymesh.protocols.mesh;

import org.jspecify.annotations.NullMarked;
