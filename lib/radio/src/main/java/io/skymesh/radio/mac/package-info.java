/** The built-in protocols for medium access. */
@NullMarked
package io.skymesh.radio.mac;

import org.jspecify.annotations.NullMarked;
