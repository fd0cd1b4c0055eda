/** Runs a routing protocol's plug-in on a node. */
@NullMarked
package io.skymesh.node.model.routing;

import org.jspecify.annotations.NullMarked;
