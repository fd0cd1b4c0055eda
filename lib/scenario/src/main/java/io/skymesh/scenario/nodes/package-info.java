/** Declares and reads the nodes of a scenario, with their positions and tracks. Internal. */
@NullMarked
package io.skymesh.scenario.nodes;

import org.jspecify.annotations.NullMarked;
