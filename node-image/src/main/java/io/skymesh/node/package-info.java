/**
 * The node daemon: its entry point, and its connections to the controller and the channel.
 * Internal.
 */
@NullMarked
package io.skymesh.node;

import org.jspecify.annotations.NullMarked;
