/** Sends the packets of the scenario's flows. */
@NullMarked
package io.skymesh.node.model.traffic;

import org.jspecify.annotations.NullMarked;
