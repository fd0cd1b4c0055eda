/** The TCP connection between a role and the controller, and the encoding of its messages. */
@NullMarked
package io.skymesh.net.control;

import org.jspecify.annotations.NullMarked;
