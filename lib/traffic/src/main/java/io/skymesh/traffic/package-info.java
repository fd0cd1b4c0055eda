/** The built-in traffic models. */
@NullMarked
package io.skymesh.traffic;

import org.jspecify.annotations.NullMarked;
