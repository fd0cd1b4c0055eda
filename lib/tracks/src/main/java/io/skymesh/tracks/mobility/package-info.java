/** The built-in mobility models. */
@NullMarked
package io.skymesh.tracks.mobility;

import org.jspecify.annotations.NullMarked;
