/** Socket addresses, event loops and the calls to the C library that all sockets share. */
@NullMarked
package io.skymesh.net.socket;

import org.jspecify.annotations.NullMarked;
