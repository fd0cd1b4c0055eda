/** The built-in antennas. */
@NullMarked
package io.skymesh.radio.antenna;

import org.jspecify.annotations.NullMarked;
