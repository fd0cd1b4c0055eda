/** Makes up for a late host at the edge of a node, so that the node's models need not. */
@NullMarked
package io.skymesh.node.model.lateness;

import org.jspecify.annotations.NullMarked;
