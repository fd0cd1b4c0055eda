/** A node as a state machine. No sockets, threads or clock. Internal. */
@NullMarked
package io.skymesh.node.model;

import org.jspecify.annotations.NullMarked;
