/** The node daemon's sockets and its entry point. Internal. */
@NullMarked
package io.skymesh.node;

import org.jspecify.annotations.NullMarked;
