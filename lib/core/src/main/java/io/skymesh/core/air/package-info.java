/** The frames and messages between node daemons and the channel emulator, and IPv4 packets. */
@NullMarked
package io.skymesh.core.air;

import org.jspecify.annotations.NullMarked;
