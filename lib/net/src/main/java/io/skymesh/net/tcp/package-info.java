/**
 * TCP for a daemon's control connection and its metrics. Netty's event loop waits on the sockets,
 * but the bytes bypass Netty's pipeline. Otherwise each daemon would have to load and compile
 * hundreds more classes.
 */
@NullMarked
package io.skymesh.net.tcp;

import org.jspecify.annotations.NullMarked;
