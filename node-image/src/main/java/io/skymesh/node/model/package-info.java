/** A node as a state machine, which has no sockets, threads or clock of its own. Internal. */
@NullMarked
package io.skymesh.node.model;

import org.jspecify.annotations.NullMarked;
