/** Parses the dates and times in track files and in options. */
@NullMarked
package io.skymesh.tracks.time;

import org.jspecify.annotations.NullMarked;
