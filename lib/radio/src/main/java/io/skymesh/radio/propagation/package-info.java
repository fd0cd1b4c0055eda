/** The built-in models of path loss. */
@NullMarked
package io.skymesh.radio.propagation;

import org.jspecify.annotations.NullMarked;
