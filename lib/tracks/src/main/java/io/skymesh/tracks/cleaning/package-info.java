/** Cleans the reports of one aircraft, and divides them into flights. */
@NullMarked
package io.skymesh.tracks.cleaning;

import org.jspecify.annotations.NullMarked;
