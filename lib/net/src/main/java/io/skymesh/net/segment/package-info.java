/** Splits long messages into short datagrams and reassembles them, with no I/O. Internal. */
@NullMarked
package io.skymesh.net.segment;

import org.jspecify.annotations.NullMarked;
