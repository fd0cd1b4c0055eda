/** The channel emulator's sockets. Internal. */
@NullMarked
package io.skymesh.channel;

import org.jspecify.annotations.NullMarked;
