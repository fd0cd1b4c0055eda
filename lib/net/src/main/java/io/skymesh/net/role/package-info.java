/** Runs the state machine of a role in real time. */
@NullMarked
package io.skymesh.net.role;

import org.jspecify.annotations.NullMarked;
