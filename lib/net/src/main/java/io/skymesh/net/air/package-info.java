/** The UDP socket that carries frames between the nodes and the channel emulator. */
@NullMarked
package io.skymesh.net.air;

import org.jspecify.annotations.NullMarked;
