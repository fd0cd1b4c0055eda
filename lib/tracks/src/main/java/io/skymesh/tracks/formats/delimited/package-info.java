/** Splits delimited text, and reads the formats whose columns are fixed. */
@NullMarked
package io.skymesh.tracks.formats.delimited;

import org.jspecify.annotations.NullMarked;
