/** Runs topology management on a node, and tracks which directional links are up. */
@NullMarked
package io.skymesh.node.model.topology;

import org.jspecify.annotations.NullMarked;
