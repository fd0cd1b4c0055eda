/** Traffic models, which decide when a flow sends its packets and how large they are. */
@NullMarked
package io.skymesh.api.traffic;

import org.jspecify.annotations.NullMarked;
