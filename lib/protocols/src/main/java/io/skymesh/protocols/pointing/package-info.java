/** Distributed topology management: position reports in, pointing out. Internal. */
@NullMarked
package io.skymesh.protocols.pointing;

import org.jspecify.annotations.NullMarked;
