/** One hop, and no routing. Internal. */
@NullMarked
package io.skymesh.protocols.direct;

import org.jspecify.annotations.NullMarked;
