/** Reads live feeds from their sockets and files, and passes their reports to the controller. */
@NullMarked
package io.skymesh.runtime.feeds;

import org.jspecify.annotations.NullMarked;
