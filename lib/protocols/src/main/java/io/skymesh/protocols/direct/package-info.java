/** Delivery over one hop, without routing. It is not public API. */
@NullMarked
package io.skymesh.protocols.direct;

import org.jspecify.annotations.NullMarked;
