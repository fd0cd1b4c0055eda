/** MAVLink missions and other routes without times, which are flown at a constant speed. */
@NullMarked
package io.skymesh.tracks.formats.mission;

import org.jspecify.annotations.NullMarked;
