/** Sockets and threads that every role needs. Internal. */
@NullMarked
package io.skymesh.net;

import org.jspecify.annotations.NullMarked;
