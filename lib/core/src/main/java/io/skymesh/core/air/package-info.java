/** The messages between node daemons and the channel emulator. */
@NullMarked
package io.skymesh.core.air;

import org.jspecify.annotations.NullMarked;
