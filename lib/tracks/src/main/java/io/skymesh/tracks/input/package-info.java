/** Finds, unpacks and decodes track files, within the limits that all formats share. */
@NullMarked
package io.skymesh.tracks.input;

import org.jspecify.annotations.NullMarked;
