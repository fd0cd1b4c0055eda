/**
 * TCP for a daemon's control connection and its metrics. Netty's loop waits on the sockets, but the
 * bytes pass by its pipeline, whose hundreds of classes each daemon would have to load and compile.
 */
@NullMarked
package io.skymesh.net.tcp;

import org.jspecify.annotations.NullMarked;
