/** Where nodes are: trajectory files and generators. Internal. */
@NullMarked
package io.skymesh.tracks.mobility;

import org.jspecify.annotations.NullMarked;
