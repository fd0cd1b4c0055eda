/** The dissertation's four topology algorithms. Internal: scenarios choose them by name. */
@NullMarked
package io.skymesh.protocols.planar;

import org.jspecify.annotations.NullMarked;
