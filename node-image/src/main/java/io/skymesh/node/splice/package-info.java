/** AeroGW: splices real TCP and UDP onto AeroTP. Internal. */
@NullMarked
package io.skymesh.node.splice;

import org.jspecify.annotations.NullMarked;
