/** UDP sockets on Netty's event loops. Internal. */
@NullMarked
package io.skymesh.net.udp;

import org.jspecify.annotations.NullMarked;
